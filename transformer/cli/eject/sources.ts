import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { isExpandable } from '../../core/endings';
import { findBlocks } from '../../core/syntax/findBlocks';
import { isFile, readText, realPathOf } from '../../project/files';

/** Hidden folders are searched too: `.storybook` and its kin hold sources. */
const NOT_SOURCES = new Set(['node_modules', '.git']);

function filesIn(folder: string): string[] {
  return readdirSync(folder, { withFileTypes: true }).flatMap((entry) => {
    const path = join(folder, entry.name);
    if (entry.isDirectory()) return NOT_SOURCES.has(entry.name) ? [] : filesIn(path);
    return isExpandable(path) && isFile(path) ? [realPathOf(path)] : [];
  });
}

/** The real path of each file in those folders that has a block, whether or not a tsconfig.json lists it. */
export function filesWithBlocks(folders: readonly string[]): string[] {
  const paths = [...new Set(folders.flatMap(filesIn))].sort();
  return paths.filter((path) => findBlocks(readText(path), path));
}
