import { statSync } from 'node:fs';
import { dirname, relative, resolve, sep } from 'node:path';
import { typeScriptFiles } from '../../project/files';
import { UserError } from '../../core/UserError';

export interface Input {
  readonly path: string;
  /** From the deepest folder that holds all the arguments. */
  readonly relativePath: string;
  /** Whether it was an argument, rather than found in a folder. */
  readonly named: boolean;
}

function commonFolder(folders: readonly string[]): string {
  return folders.reduce((common, folder) => {
    while (relative(common, folder).split(sep)[0] === '..') common = dirname(common);
    return common;
  }, folders[0] ?? '');
}

export function findInputs(paths: readonly string[], outDir: string | undefined): Input[] {
  const args = paths.map((path) => {
    const stats = statSync(path, { throwIfNoEntry: false });
    if (!stats) throw new UserError(`There is no file or folder '${path}'.`);
    return { path, named: !stats.isDirectory() };
  });
  const base = commonFolder(args.map(({ path, named }) => resolve(named ? dirname(path) : path)));
  const inputs = new Map<string, Input>();
  for (const { path: argument, named } of args) {
    const files = named ? [argument] : typeScriptFiles(argument, outDir && resolve(outDir));
    for (const path of files) {
      const relativePath = relative(base, path);
      if (named || !inputs.has(relativePath))
        inputs.set(relativePath, { path, relativePath, named });
    }
  }
  return [...inputs.values()];
}
