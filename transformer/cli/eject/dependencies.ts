import { join, relative } from 'node:path';
import { SPECIFIER } from '../../core/eject/imports';
import { parseObject } from '../../project/configs/json';
import { readText } from '../../project/files';
import { resolveFrom } from '../../project/peers';

type Manifest = Partial<Record<'dependencies' | 'devDependencies', Record<string, string>>>;

/** What a package that has converted files still needs. Its package manager must do it, for the lock file's sake. */
export function dependencyAdvice(folder: string): string[] {
  const path = join(folder, 'package.json');
  const name = relative('.', path);
  const { dependencies, devDependencies } = parseObject(readText(path), name) as Manifest;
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
