// A build follows whatever changes the shape of a project. Between builds, edits take a shorter way.
import { warn } from '../../core/UserError';
import { errorCount } from '../builds/Reporter';
import { EditFollower } from './EditFollower';
import { allOf, failuresOf, runPass, type Findings } from './pass';
import type { BuildSession } from './BuildSession';
import { Watcher } from './Watcher';

const CHANGED = 'File change detected. Starting incremental compilation...';
const RETRY_MS = 1000;

export function watch(session: BuildSession): void {
  const { reporter } = session;
  let edits: EditFollower | undefined;
  let retry: NodeJS.Timeout | undefined;

  function conclude(findings: Findings): void {
    const { length } = failuresOf(findings);
    reporter.status(`${errorCount(length)}. Watching for file changes.`, false);
  }

  function build(message: string): void {
    clearTimeout(retry);
    edits?.dispose();
    edits = undefined;
    const watcher = new Watcher(follow, rebuild);
    const announce = (): void => reporter.status(message, true);
    const outcome = runPass(session, { watcher, announce });
    edits = new EditFollower(session, outcome);
    conclude(outcome);
  }

  function rebuild(attempt = 1): void {
    try {
      build(CHANGED);
    } catch (error) {
      // The compiler may have been killed while it waited, or be away during an install.
      edits = undefined;
      session.stop();
      if (attempt > 1) warn(`The build failed, and is tried again. ${(error as Error).message}`);
      retry = setTimeout(rebuild, attempt > 1 ? RETRY_MS : 0, attempt + 1);
    }
  }

  function follow(paths: readonly string[]): boolean {
    try {
      const changed = paths.filter((path) => session.disk.sources.hasChanged(path));
      if (changed.length === 0) return true;
      const findings = edits?.follow(changed);
      if (!findings) return false;
      reporter.status(CHANGED, true);
      session.print(allOf(findings));
      conclude(findings);
      return true;
    } catch {
      // The build that follows reports whatever went wrong.
      return false;
    }
  }

  build('Starting compilation in watch mode...');
}
