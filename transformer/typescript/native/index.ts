// TypeScript 7, which is a program of its own. It reads and writes files through this process.
import type { InstalledTypeScript } from '../../project/peers';
import type { Request } from '../builds/Request';
import { loadApi } from './api';
import { failuresOf, runPass } from './pass';
import { Session } from './Session';

export async function compile(typescript: InstalledTypeScript, request: Request): Promise<number> {
  const session = new Session(await loadApi(typescript, !request.watch), request);
  if (request.watch) {
    (require('./watch') as typeof import('./watch')).watch(session);
    return 0;
  }
  try {
    const outcome = runPass(session);
    session.reporter.summary(
      failuresOf(outcome).map(({ fileName, startPosition }) =>
        fileName && startPosition ? { fileName, line: startPosition.line } : undefined,
      ),
    );
    return outcome.exitCode;
  } finally {
    session.stop();
  }
}
