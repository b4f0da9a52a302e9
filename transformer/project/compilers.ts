// Which TypeScript a project has. It may have two: 6 as the library that tools load, and 7 for builds.
import { dirname, join } from 'node:path';
import { UserError, warn } from '../core/UserError';
import { findUp, readText } from './files';
import { findPackage, findPeer, type Installed } from './peers';
import { COMPILERS, isNative, satisfies } from './supported';

export interface InstalledTypeScript extends Installed {
  readonly isNative: boolean;
}

/** The name under which Microsoft advises to install 7 beside 6. */
export const NATIVE_ALIAS = '@typescript/native';

/** The package of `tsgo`. It ended before 7.0, and has no interface that emits. */
export const PREVIEW = '@typescript/native-preview';

/** It has no `tsc`, and only exports another package. */
export const FORWARDER = '@typescript/typescript6';

interface Manifest {
  readonly name?: string;
  readonly dependencies?: Record<string, string>;
  readonly devDependencies?: Record<string, string>;
}

function installedAs(name: string, directory: string): InstalledTypeScript | undefined {
  const found = findPackage(name, directory);
  return found && { ...found, isNative: isNative(found.version) };
}

/** The TypeScript behind the one in `directory`, if that is the {@link FORWARDER}. */
export function forwardedBy(directory: string): InstalledTypeScript | undefined {
  const { name } = require(join(directory, 'package.json')) as Manifest;
  return name === FORWARDER ? installedAs('@typescript/old', directory) : undefined;
}

/** The TypeScript that a tool gets by that name in `directory`, or else the running tool's. */
export function findTypeScript(directory?: string): InstalledTypeScript | undefined {
  const found = findPeer('typescript', directory);
  return found && (forwardedBy(found.directory) ?? { ...found, isNative: isNative(found.version) });
}

/** The script that is its `tsc` command. */
export function tscOf({ directory }: InstalledTypeScript): string {
  return join(directory, 'bin/tsc');
}

/** The other names under which the packages that hold `directory` list TypeScript. */
function aliasesAbove(directory: string): string[] {
  const path = findUp(directory, 'package.json');
  if (!path) return [];
  const { dependencies, devDependencies } = JSON.parse(readText(path)) as Manifest;
  const own = Object.entries({ ...dependencies, ...devDependencies })
    .filter(([, range]) => range.startsWith('npm:typescript@'))
    .map(([name]) => name);
  const [folder, parent] = [dirname(path), dirname(dirname(path))];
  return folder === parent ? own : [...own, ...aliasesAbove(parent)];
}

/**
 * The 7 that stands beside an older `typescript`. Where that has a `tsc` of its own, only Microsoft's name
 * counts, since a library may list many versions just to test its types with them.
 */
export function findSecondTypeScript(
  directory: string,
): (InstalledTypeScript & { readonly alias: string }) | undefined {
  const first = installedAs('typescript', directory);
  if (first?.isNative) return undefined;
  const hasTsc = first && !forwardedBy(first.directory);
  for (const alias of [NATIVE_ALIAS, ...(hasTsc ? [] : aliasesAbove(directory))]) {
    const found = installedAs(alias, directory);
    if (found?.isNative) return { ...found, alias };
  }
  return undefined;
}

/** The TypeScript that builds the project in `directory`. */
export function requireTypeScript(
  feature: string,
  directory: string,
  range: string = COMPILERS,
): InstalledTypeScript {
  const second = findSecondTypeScript(directory);
  if (second && satisfies(second.version, range)) return second;
  const typescript = findTypeScript(directory) ?? findTypeScript(process.cwd());
  if (typescript && satisfies(typescript.version, range)) {
    if (second)
      warn(
        `${feature} uses TypeScript ${typescript.version}, because it cannot drive ${second.version}. ` +
          `Run: npm install --save-dev ${second.alias}@npm:typescript@latest`,
      );
    return typescript;
  }
  const wanted = typescript ? ` ${COMPILERS}, not ${typescript.version}` : '';
  throw new UserError(
    `${feature} needs typescript${wanted}. Run: npm install --save-dev typescript@latest`,
  );
}
