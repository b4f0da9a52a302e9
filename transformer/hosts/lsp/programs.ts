// The files that the server's programs hold.
import { isAbsolute } from 'node:path';
import { isExpandable } from '../../core/endings';
import type { LoadedProject, WithSnapshot } from './api';
import { normalPath } from './paths';

export interface LoadedProgram {
  /** Otherwise it is the server's own, for the open files that no tsconfig.json takes in. */
  readonly isConfigured: boolean;
  /** The paths of its files that could have blocks. */
  readonly sources: readonly string[];
}

/** Those that the server has loaded. The API has its own pipe, so ask after an answer of the server's. */
export type ListPrograms = () => Promise<LoadedProgram[]>;

async function describe({ configFileName, program }: LoadedProject): Promise<LoadedProgram> {
  const names = await program.getSourceFileNames();
  const sources = names.filter((name) => isExpandable(name) && isAbsolute(name)).map(normalPath);
  return { isConfigured: !!configFileName, sources };
}

export function programsOf(withSnapshot: WithSnapshot): ListPrograms {
  return () => withSnapshot((snapshot) => Promise.all(snapshot.getProjects().map(describe)));
}
