import { readFileSync, statSync, writeFileSync } from 'node:fs';
import { stamped, unstamped } from '../builds/receipts';
import type { Projects } from '../builds/projects';
import { ERROR, type Diagnostic } from './api';
import { restoreOutputs } from './outputs';
import type { Sources } from './Sources';

const COULD_NOT_WRITE = 5033;

function dateOf(path: string): number | undefined {
  return statSync(path, { throwIfNoEntry: false })?.mtimeMs;
}

/**
 * Call this before a build, and what it gives afterwards. Build info is stamped last, so the build
 * that follows an interrupted one writes everything again.
 */
export function prepareToFinish(
  projects: Projects,
  buildInfo: Iterable<string>,
  sources: Sources,
): () => Diagnostic[] {
  const started = Date.now();
  const dates = [...buildInfo].map((path) => [path, dateOf(path)] as const);
  return () => {
    try {
      for (const expansion of sources.expansions.values())
        restoreOutputs(expansion, projects, started);
      for (const [path] of dates.filter(([path, date]) => dateOf(path) !== date)) {
        const text = readFileSync(path, 'utf8');
        if (unstamped(text) === undefined) writeFileSync(path, stamped(text));
      }
      return [];
    } catch (error) {
      const text = `Could not finish writing the output: ${(error as Error).message}.`;
      return [{ category: ERROR, code: COULD_NOT_WRITE, text, pos: 0, end: 0 }];
    }
  };
}
