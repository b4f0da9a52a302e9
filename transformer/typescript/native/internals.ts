// All that ts-with uses of TypeScript 7 beyond its public interface. Each use checks what it relies on.
import type { Options } from '../builds/projects';
import type { SolutionFlags } from '../builds/Request';
import { cannotDrive, type BuildResult, type Server } from './api';
import type { Switches } from './commandLine';

export interface Order {
  readonly configPaths: readonly string[];
  /** Given for `-b`. */
  readonly solution: SolutionFlags | undefined;
  readonly switches: Switches;
  /** For every project. */
  readonly overrides: Options;
}

interface Internals {
  createBuildOrchestrator?(
    configPaths: readonly string[],
    options: object,
  ): { build(): Partial<BuildResult>; clean(): Partial<BuildResult>; dispose(): void };
}

/**
 * Runs what `tsc -b` runs. The public `Program` has no incremental builds and checks on one thread, so that
 * even on two cores a large project takes half as long again.
 */
export function orchestrate(server: Server, version: string, order: Order): BuildResult {
  const { configPaths, solution, switches, overrides } = order;
  const { builders, checkers, singleThreaded, runExternalCode } = switches;
  const { clean, ...flags } = solution ?? {};
  // `build` gives a project that is not incremental a build-info file too, as `-b` does.
  const compilerOptions = {
    ...overrides,
    checkers,
    singleThreaded,
    runExternalCode,
    build: !!solution,
  };
  const orchestrator = (server as Internals).createBuildOrchestrator?.(configPaths, {
    // The client of 7.1 declares the first two, and its server reads the others.
    ...flags,
    overrideCompilerOptions: overrides,
    buildOptions: { ...flags, builders },
    compilerOptions,
  });
  const { status, diagnostics } = (clean ? orchestrator?.clean() : orchestrator?.build()) ?? {};
  orchestrator?.dispose();
  if (status === undefined) throw cannotDrive(version, 'it has no build orchestrator');
  return { status, diagnostics };
}
