// One run of the compiler over a project and its references.
import { hasErrors } from '../../core/warnings/kinds';
import { compilerPath } from '../../project/paths';
import { entryOf } from '../../project/pluginEntry';
import type { Options, Projects } from '../builds/projects';
import { IDLE_OPTIONS } from '../builds/Reporter';
import { ExitCode, goesByDates, type Request } from '../builds/Request';
import { ERROR, type BuildResult, type Diagnostic, type Snapshot } from './api';
import { readConfiguration } from './configuration';
import { restoreDiagnostics } from './diagnostics';
import { fullBuild } from './fullBuild';
import { orchestrate } from './internals';
import { dryRun, tellProgress } from './progress';
import type { BuildSession } from './BuildSession';
import { openProjects, warningsOf } from './warnings';
import type { Watcher } from './Watcher';

const IDLE = [...IDLE_OPTIONS, 'traceResolution', 'locale', 'pprofDir'];

export interface Watching {
  readonly watcher: Watcher;
  /** Called once the configuration is known, since that says how to print. */
  announce(): void;
}

export interface Findings {
  /** The compiler's. */
  readonly errors: readonly Diagnostic[];
  /** Ours, which the plugin's entry may put in the category of errors. */
  readonly warnings: readonly Diagnostic[];
}

export function allOf({ errors, warnings }: Findings): Diagnostic[] {
  return [...errors, ...warnings];
}

/** Those that fail a build. */
export function failuresOf(findings: Findings): Diagnostic[] {
  return allOf(findings).filter(({ category }) => category === ERROR);
}

export interface Outcome extends Findings {
  readonly exitCode: number;
  /** The projects, opened on first use, with the texts that the build had. */
  snapshot(): Snapshot;
}

function overridesFor({ emit, watch }: Request, projects: Projects): Options {
  // A referenced project must emit, if only into memory.
  if (!emit && projects.size <= 1) return { noEmit: true, ...(watch && { incremental: true }) };
  // For any other kind of project, the compiler sets the dates of old output behind our back.
  return emit && !watch ? {} : { incremental: true };
}

/** Reads the configuration, and readies the disk for it. */
function prepare(session: BuildSession, watching?: Watching): void {
  const { request, reporter, disk, server } = session;
  const sources = disk.beginPass(watching?.watcher);
  sources.projects = readConfiguration(session);
  disk.buildInfo.locate(server, sources);
  // A watch learns its files by seeing the compiler read them.
  disk.trustsDates = goesByDates(request, session.args) && !request.watch;
  reporter.options = sources.projects.get(compilerPath(request.configPaths[0]))?.options ?? {};
  watching?.announce();
  for (const [path, { options }] of sources.projects) {
    reporter.warnOfTransformers(path, options);
    reporter.warnOfIdleOptions({ ...options, ...session.switches }, IDLE);
  }
}

function build(session: BuildSession): BuildResult {
  const { api, request, server, switches, disk } = session;
  const { solution } = request;
  const { projects } = disk.sources;
  const configPaths = request.configPaths.map(compilerPath);
  const isReadable = configPaths.every((path) => projects.has(path));
  if (switches.runExternalCode && isReadable && !solution?.clean) return fullBuild(session);
  const overrides = overridesFor(request, projects);
  return orchestrate(server, api.version, { configPaths, solution, switches, overrides });
}

/** Whether a warning could hold output back, so that the build must know of it. */
function needsWarningsFirst({ solution }: Request, projects: Projects): boolean {
  return [...projects.values()].some(
    ({ options }) =>
      hasErrors(entryOf(options).levels) && (options.noEmitOnError || solution?.stopBuildOnErrors),
  );
}

/** The projects that these errors are in. One in a file that no project lists may be in any. */
function projectsWith(errors: readonly Diagnostic[], projects: Projects): string[] {
  const all = [...projects];
  const owners = errors.flatMap(({ fileName = '' }) => {
    const listing = all.filter(([path, { fileNames }]) => [path, ...fileNames].includes(fileName));
    return listing.length > 0 ? listing : all;
  });
  return [...new Set(owners.map(([path]) => path))];
}

function exitCodeOf({ status }: BuildResult, findings: Findings): number {
  // The compiler also counts errors in generated code, which are not shown.
  if (failuresOf(findings).length === 0) return ExitCode.Success;
  return status || ExitCode.ErrorsWithOutput;
}

function listFiles({ disk, reporter }: BuildSession, snapshot: () => Snapshot): void {
  const projects = [...disk.sources.projects];
  const read = projects
    .filter(([, { options }]) => options.listFiles)
    .flatMap(([path]) => snapshot().getConfiguredProject(path)?.program.getSourceFileNames() ?? []);
  const listsEmitted = projects.some(([, { options }]) => options.listEmittedFiles);
  reporter.list(listsEmitted ? disk.emitted.toSorted() : [], read);
}

export function runPass(session: BuildSession, watching?: Watching): Outcome {
  prepare(session, watching);
  const { request, disk, server } = session;
  const { sources, buildInfo } = disk;
  const { projects } = sources;
  const { solution } = request;
  let opened: Snapshot | undefined;
  const snapshot = (): Snapshot => (opened ??= openProjects(server, projects));
  if (solution?.dry) return { errors: [], warnings: [], exitCode: dryRun(session), snapshot };

  // Opening the projects is what finds their blocks.
  const opening = needsWarningsFirst(request, projects) ? snapshot() : undefined;
  const early = opening && warningsOf(session, snapshot);
  for (const { category, fileName } of early ?? [])
    if (category === ERROR) sources.failing.add(fileName);
  const result = build(session);
  const warnings = early ?? warningsOf(session, snapshot);

  const { status, diagnostics: found = [] } = result;
  const restored = restoreDiagnostics(
    found.filter((error) => !sources.isAdded(error)),
    sources.expansions,
  );
  // Even an error in the helpers must be told if it is why nothing was written.
  const isUnexplained =
    failuresOf({ errors: restored, warnings }).length === 0 &&
    status === ExitCode.ErrorsWithoutOutput;
  const findings = { errors: [...(isUnexplained ? found : restored), ...disk.failures], warnings };

  // The compiler has recorded these projects as sound.
  const unknownToCompiler = failuresOf({ errors: disk.failures, warnings: early ? [] : warnings });
  for (const path of projectsWith(unknownToCompiler, projects)) buildInfo.discard(path);
  buildInfo.writeReceipts(sources);

  if (solution?.verbose && !solution.clean)
    tellProgress(session, projectsWith(failuresOf(findings), projects));
  session.print(allOf(findings));
  listFiles(session, snapshot);
  return { ...findings, exitCode: exitCodeOf(result, findings), snapshot };
}
