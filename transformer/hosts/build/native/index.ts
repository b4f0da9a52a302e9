// TypeScript 7, which is a program of its own. It reads and writes files through this process.
import type { InstalledTypeScript } from '../../../peers';
import { MemoryFiles } from '../MemoryFiles';
import { errorCount, Reporter } from '../Reporter';
import type { Request } from '../Request';
import { ERROR, loadApi } from './api';
import { runPass, type Session } from './pass';
import { Sources } from './Sources';
import { Watcher } from './Watcher';

/** Each pass has a new compiler process, which learns the last one's results from build info. */
function watch(session: Session, earlier?: Sources): void {
  const { reporter } = session;
  const sources = new Sources(session.api.version, earlier?.expansions);
  const watcher = new Watcher(() => watch(session, sources));
  const announce = (): void =>
    reporter.status(
      earlier
        ? 'File change detected. Starting incremental compilation...'
        : 'Starting compilation in watch mode...',
      true,
    );
  const { diagnostics } = runPass(session, sources, { watcher, announce });
  const errors = diagnostics.filter(({ category }) => category === ERROR);
  reporter.status(`${errorCount(errors.length)}. Watching for file changes.`, false);
}

export async function compile(typescript: InstalledTypeScript, request: Request): Promise<number> {
  const api = await loadApi(typescript);
  const session = { api, request, reporter: new Reporter(request), memory: new MemoryFiles() };
  if (request.watch) {
    watch(session);
    return 0;
  }
  const { diagnostics, exitCode } = runPass(session, new Sources(api.version));
  session.reporter.summary(
    diagnostics
      .filter(({ category }) => category === ERROR)
      .map(({ fileName, startPosition }) =>
        fileName && startPosition ? { fileName, line: startPosition.line } : undefined,
      ),
  );
  return exitCode;
}
