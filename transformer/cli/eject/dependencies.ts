import { dirname, join, relative } from 'node:path';
import { SPECIFIER } from '../../core/eject/imports';
import { parseObject } from '../../project/configs/json';
import { isFile, readText } from '../../project/files';
import { resolveFrom } from '../../project/peers';

interface Manifest {
  readonly name?: string;
  readonly dependencies?: Record<string, string>;
  readonly devDependencies?: Record<string, string>;
}

function manifestIn(folder: string): Manifest {
  const path = join(folder, 'package.json');
  return isFile(path) ? parseObject(readText(path), relative('.', path)) : {};
}

/** The folder of the package that holds `path`. A package.json that only says `"type"` makes none. */
export function packageFolderOf(path: string, workspaces: readonly string[]): string | undefined {
  const folder = dirname(path);
  if (folder === path) return undefined;
  const { name, dependencies, devDependencies } = manifestIn(folder);
  const isPackage = workspaces.includes(folder) || !!(name ?? dependencies ?? devDependencies);
  return isPackage ? folder : packageFolderOf(folder, workspaces);
}

/** What a package that has converted files still needs. Its package manager must do it, for the lock file's sake. */
export function dependencyAdvice(folder: string): string[] {
  const name = relative('.', join(folder, 'package.json'));
  const { dependencies, devDependencies } = manifestIn(folder);
  const reason = `the converted code imports '${SPECIFIER}' when it runs`;
  if (devDependencies?.['ts-with'] && !dependencies?.['ts-with']) {
    return [
      `Move ts-with to "dependencies" in ${name}, unless that code is only for tests or is bundled: ${reason}.`,
    ];
  }
  if (!dependencies?.['ts-with']) return [`Add ts-with to "dependencies" in ${name}: ${reason}.`];
  return resolveFrom(folder, SPECIFIER)
    ? []
    : [`Install this version of ts-with, or a later one, for ${name}: ${reason}.`];
}
