// Builds or checks a project with its own TypeScript, and without ts-patch.
import { dirname } from 'node:path';
import { findTypeScript } from '../../peers';
import { SUPPORTED } from '../../typescriptVersions';
import { UserError } from '../../UserError';
import type { Request } from './Request';

const INSTALL = 'Run: npm install --save-dev typescript@latest';

/** Gives the exit code. A watch gives it after the first pass, and keeps the process alive. */
export async function compile(request: Request): Promise<number> {
  const typescript = findTypeScript(dirname(request.configPath)) ?? findTypeScript();
  if (!typescript) throw new UserError(`This command needs typescript. ${INSTALL}`);

  const { version, directory, isSupported, isNative } = typescript;
  if (!isSupported)
    throw new UserError(`This command needs TypeScript ${SUPPORTED}, not ${version}. ${INSTALL}`);
  if (isNative) {
    return (require('./native') as typeof import('./native')).compile(typescript, request);
  }
  const ts = require(directory) as typeof import('typescript');
  return (require('./classic') as typeof import('./classic')).compile(ts, request);
}
