// TypeScript 7, which is a program of its own. It reads and writes files through this process.
import { UserError } from '../../core/UserError';
import type { InstalledTypeScript } from '../../project/compilers';
import type { Request } from '../builds/Request';
import { cannotDrive, loadApi, TESTED } from './api';
import { failuresOf, runPass } from './pass';
import { BuildSession } from './BuildSession';

function buildOnce(session: BuildSession): number {
  const outcome = runPass(session);
  session.stop();
  const places = failuresOf(outcome).map(({ fileName, startPosition }) =>
    fileName && startPosition ? { fileName, line: startPosition.line } : undefined,
  );
  if (!session.switches.quiet) session.reporter.summary(places);
  return outcome.exitCode;
}

export async function compile(typescript: InstalledTypeScript, request: Request): Promise<number> {
  const session = new BuildSession(typescript, await loadApi(typescript, !request.watch), request);
  try {
    if (!request.watch) return buildOnce(session);
    (require('./watch') as typeof import('./watch')).watch(session);
    return 0;
  } catch (error) {
    session.stop();
    session.disk.watcher?.close();
    if (error instanceof UserError || typescript.version === TESTED) throw error;
    throw cannotDrive(typescript.version, (error as Error).message.split('\n')[0]!);
  }
}
