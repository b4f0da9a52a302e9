// Every tool that ts-with works with is the user's own copy, and may be missing.
import { join } from 'node:path';
import { supportOf, type Support } from './typescriptVersions';
import { UserError } from './UserError';

/** The path of `request` as the project in `directory` sees it, or else as this package does. */
export function resolvePeer(
  request: string,
  directory: string = process.cwd(),
): string | undefined {
  try {
    return require.resolve(request, { paths: [directory, __dirname] });
  } catch {
    return undefined;
  }
}

/** Loads `request`, or says what to install so that `feature` works. */
export function requirePeer<T>(request: string, feature: string, directory?: string): T {
  const path = resolvePeer(request, directory);
  const name = /^(@[^/]+\/)?[^/]+/.exec(request)![0];
  if (!path) throw new UserError(`${feature} needs ${name}. Run: npm install --save-dev ${name}`);
  return require(path) as T;
}

export interface InstalledTypeScript extends Support {
  readonly directory: string;
  readonly version: string;
}

/** The TypeScript that the project in `directory` has. */
export function findTypeScript(directory?: string): InstalledTypeScript | undefined {
  const manifest = resolvePeer('typescript/package.json', directory);
  if (!manifest) return undefined;
  const { version } = require(manifest) as { version: string };
  return { directory: join(manifest, '..'), version, ...supportOf(version) };
}
