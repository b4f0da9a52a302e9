// Builds with TypeScript 7. Beside `tsc`, every build pays for starting the API, and for a round trip between
// the processes for each file that is read or written. One with blocks also pays for expanding them before V8
// has warmed up, for correcting their maps, and most of all for the second program that finds the warnings.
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
