// What a project compiles from beyond its own folders. Those files are converted, but their set-up is not its own.
import { dirname, relative } from 'node:path';
import { SPECIFIER } from '../../core/eject/imports';
import { realPathOf } from '../../project/files';
import { resolveFrom } from '../../project/peers';
import { isOurs, pluginsOf } from '../../project/pluginEntry';
import type { Project } from '../../project/projectOf';
import { isIn, type FoundSource } from './sources';

const findsImport = (path: string): boolean => !!resolveFrom(dirname(path), SPECIFIER);

/** Why the compiler would refuse a file from outside once it is converted, if it would. */
export function outsideObstacle(
  { seenAs }: FoundSource,
  folders: readonly string[],
): string | undefined {
  return isIn(folders, seenAs) || findsImport(seenAs)
    ? undefined
    : `The project compiles this file, but '${SPECIFIER}' cannot be found from its folder. Install ts-with there, or in a folder above it.`;
}

/** @param converted The files with blocks. */
export function outsideAdvice(
  converted: readonly FoundSource[],
  projects: readonly Project[],
  folders: readonly string[],
): string[] {
  const files = converted.filter(({ path }) => !isIn(folders, path));
  const configs = projects.filter(
    ({ path, config }) =>
      !isIn(folders, realPathOf(path)) && pluginsOf(config.compilerOptions ?? {}).some(isOurs),
  );
  return [
    ...files.map(({ path }) => {
      const need = findsImport(path)
        ? `Whatever else uses it now needs '${SPECIFIER}' too.`
        : 'Install ts-with there too, for Node and the bundlers, which look from where a link leads.';
      return `${relative('.', path)} lies outside the project, which compiles it. ${need}`;
    }),
    ...configs.map(
      ({ path }) =>
        `${relative('.', path)} lies outside the project, so its set-up stays. Run 'ts-with eject' there.`,
    ),
  ];
}
