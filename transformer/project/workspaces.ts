// The packages of an npm, Yarn, Bun or pnpm workspace.
import { dirname, join, posix, relative, resolve } from 'node:path';
import { load } from 'js-yaml';
import { globSync } from 'tinyglobby';
import { UserError } from '../core/UserError';
import { parseObject } from './configs/json';
import { isFile, readText } from './files';

/** The list itself, or an object that has it under `packages`. */
function patternsIn(value: unknown): string[] {
  const list = Array.isArray(value) ? value : (value as { packages?: unknown } | null)?.packages;
  return Array.isArray(list) ? list.filter((one) => typeof one === 'string') : [];
}

function pnpmPatterns(path: string): string[] {
  const text = readText(path);
  // The library refuses a file that has nothing but comments.
  if (!/^\s*[^\s#]/m.test(text)) return [];
  try {
    return patternsIn(load(text));
  } catch (error) {
    throw new UserError(`${relative('.', path)}: ${(error as Error).message}`);
  }
}

function manifestPatterns(folder: string): string[] {
  const path = join(folder, 'package.json');
  const manifest = isFile(path) ? parseObject(readText(path), relative('.', path)) : {};
  return 'workspaces' in manifest ? patternsIn(manifest.workspaces) : [];
}

function foldersMatching(patterns: readonly string[], root: string): string[] {
  const manifests = patterns.map((pattern) => {
    const negation = pattern.startsWith('!') ? '!' : '';
    return negation + posix.join(pattern.slice(negation.length), 'package.json');
  });
  const ignore = ['**/node_modules/**', '**/bower_components/**'];
  return globSync(manifests, { cwd: root, ignore, expandDirectories: false })
    .map((path) => resolve(root, dirname(path)))
    .sort();
}

/** The absolute root, followed by the folders of its workspace packages. */
export function packageFoldersOf(root: string): string[] {
  const folder = resolve(root);
  const pnpmFile = join(folder, 'pnpm-workspace.yaml');
  const byPnpm = isFile(pnpmFile) ? pnpmPatterns(pnpmFile) : [];
  if (byPnpm.length > 0) return [...new Set([folder, ...foldersMatching(byPnpm, folder)])];
  // Under Yarn, a package may have workspaces of its own.
  const folders = new Set([folder]);
  for (const parent of folders)
    for (const child of foldersMatching(manifestPatterns(parent), parent)) folders.add(child);
  return [...folders];
}
