// TypeScript 7, which is a program of its own. It reads and writes files through this process.
import type { InstalledTypeScript } from '../../../peers';
import type { Request } from '../Request';
import { ERROR, loadApi } from './api';
import { runPass } from './pass';
import { Session } from './Session';

export async function compile(typescript: InstalledTypeScript, request: Request): Promise<number> {
  const session = new Session(await loadApi(typescript, !request.watch), request);
  if (request.watch) {
    (require('./watch') as typeof import('./watch')).watch(session);
    return 0;
  }
  try {
    const { errors, warnings, exitCode } = runPass(session);
    session.reporter.summary(
      [...errors, ...warnings]
        .filter(({ category }) => category === ERROR)
        .map(({ fileName, startPosition }) =>
          fileName && startPosition ? { fileName, line: startPosition.line } : undefined,
        ),
    );
    return exitCode;
  } finally {
    session.stop();
  }
}
