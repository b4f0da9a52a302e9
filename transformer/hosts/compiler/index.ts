// Builds or checks a project with its own TypeScript, and without ts-patch.
import { dirname } from 'node:path';
import { findTypeScript } from '../../peers';
import { UserError } from '../../UserError';
import type { Request } from './Request';

const INSTALL = 'Run: npm install --save-dev typescript@latest';

/** Gives the exit code. A watch gives it after the first pass, and keeps the process alive. */
export async function compile(request: Request): Promise<number> {
  const typescript = findTypeScript(dirname(request.configPath)) ?? findTypeScript();
  if (!typescript) throw new UserError(`This command needs typescript. ${INSTALL}`);

  const { major, version, directory } = typescript;
  const minor = Number(version.split('.')[1]);
  // TypeScript 7.0 has no interface that emits.
  if (major < 5 || (major === 5 && minor < 9) || (major === 7 && minor === 0)) {
    throw new UserError(
      `This command needs TypeScript 5.9, 6, or 7.1 and later, not ${version}. ${INSTALL}`,
    );
  }
  if (major >= 7) {
    return (require('./native') as typeof import('./native')).compile(typescript, request);
  }
  const ts = require(directory) as typeof import('typescript');
  return (require('./classic') as typeof import('./classic')).compile(ts, request);
}
