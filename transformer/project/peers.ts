// Every tool that ts-with works with is the user's own copy, and may be missing.
import { realpathSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { findUp, readText } from './files';
import { RANGES, requireVersion, type ToolName } from './supported';
import { UserError } from '../core/UserError';

export function resolveFrom(directory: string, request: string): string | undefined {
  try {
    return createRequire(join(directory, 'index.js')).resolve(request);
  } catch {
    return undefined;
  }
}

function folderOfRunningTool(): string {
  try {
    return dirname(realpathSync(process.argv[1]!));
  } catch {
    return __dirname;
  }
}

/**
 * The path of `request` as `directory` sees it, or else as this package does. With no directory it
 * is the running tool's: the working directory may belong to another project.
 */
export function resolvePeer(request: string, directory?: string): string | undefined {
  if (directory) return resolveFrom(directory, request) ?? resolveFrom(__dirname, request);
  const found = [folderOfRunningTool(), __dirname, process.cwd()].flatMap(
    (folder) => resolveFrom(folder, request) ?? [],
  );
  return found.find((path) => path in require.cache) ?? found[0];
}

export interface Installed {
  readonly directory: string;
  readonly version: string;
}

/** A package as `directory` sees it. It is read anew, since `init` may have installed another version. */
export function findPackage(name: string, directory: string): Installed | undefined {
  const manifest = resolveFrom(directory, `${name}/package.json`);
  if (!manifest) return undefined;
  const { version } = JSON.parse(readText(manifest)) as { version: string };
  return { directory: dirname(manifest), version };
}

/** For a package that does not export its package.json. */
function manifestAbove(file: string | undefined, name: string): string | undefined {
  const manifest = file && findUp(dirname(file), 'package.json');
  if (!manifest || (require(manifest) as { name?: string }).name === name) return manifest;
  const folder = dirname(manifest);
  return folder === dirname(folder) ? undefined : manifestAbove(folder, name);
}

/** The copy of a package that `resolvePeer` finds. */
export function findPeer(name: string, directory?: string): Installed | undefined {
  const manifest =
    resolvePeer(`${name}/package.json`, directory) ??
    manifestAbove(resolvePeer(name, directory), name);
  if (!manifest) return undefined;
  const { version } = require(manifest) as { version: string };
  return { directory: dirname(manifest), version };
}

/** The version of the tool that is running, for one that does not tell its plugins. */
export function runningVersionOf(name: ToolName): string | undefined {
  return findPeer(name)?.version;
}

/** Loads `request`, or says what to install so that `feature` works. */
export function requirePeer<T>(request: string, feature: string, directory?: string): T {
  const path = resolvePeer(request, directory);
  const name = /^(@[^/]+\/)?[^/]+/.exec(request)![0];
  if (!path) throw new UserError(`${feature} needs ${name}. Run: npm install --save-dev ${name}`);
  const version =
    name !== 'typescript' && name in RANGES && findPackage(name, dirname(path))?.version;
  if (version) requireVersion(feature, name as ToolName, version);
  return require(path) as T;
}
