// One run of the compiler over a project and its references.
import { UserError } from '../../core/UserError';
import { compilerPath } from '../../project/paths';
import { entryOf } from '../../project/pluginEntry';
import { readProjects, type Options, type Project, type Projects } from '../builds/projects';
import { Exit, takesArgs, type Request } from '../builds/Request';
import {
  ERROR,
  WARNING,
  type BuildResult,
  type Diagnostic,
  type Server,
  type Snapshot,
} from './api';
import { parseArgs } from './commandLine';
import { restoreDiagnostics } from './diagnostics';
import type { BuildInfo, Disk } from './Disk';
import { prepareToFinish } from './finish';
import { withWholePlugins } from './plugins';
import type { Session } from './Session';
import { openProjects, warningsOf } from './warnings';
import type { Watcher } from './Watcher';

export interface Watching {
  readonly watcher: Watcher;
  /** Called once the configuration is known, since that says how to print. */
  announce(): void;
}

export interface Findings {
  /** The compiler's. */
  readonly errors: readonly Diagnostic[];
  /** Ours, which `strict` puts in the category of errors. */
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

function parseProject(
  server: Server,
  disk: Disk,
  configPath: string,
  given: readonly [string, unknown][],
): Project | undefined {
  try {
    if (given.length > 0) {
      // It needs the parser, which a build without blocks otherwise never loads.
      const { configWith } = require('./configWith') as typeof import('./configWith');
      disk.configs.set(configPath, configWith(configPath, given));
    }
    const [project, read] = disk.recordReads(() => server.parseConfigFile(configPath));
    return withWholePlugins(project, read, server);
  } catch (error) {
    if (error instanceof UserError) throw error;
    // The build reports a configuration that it cannot read.
    return undefined;
  }
}

function overridesFor({ emit, watch }: Request, projects: Projects): Options {
  // A referenced project must emit, if only into memory.
  if (!emit && projects.size <= 1) return { noEmit: true, ...(watch && { incremental: true }) };
  // For any other kind of project, the compiler sets the dates of old output behind our back.
  return emit && !watch ? {} : { incremental: true };
}

function locateBuildInfo(
  server: Server,
  request: Request,
  projects: Projects,
  overrides: Options,
): BuildInfo {
  const pathsWith = (extra: Options): string[] =>
    [...projects.values()].flatMap(
      ({ options }) => server.getTsBuildInfoEmitOutputFilePath({ ...options, ...extra }) ?? [],
    );
  const saved = new Set(request.emit ? pathsWith({}) : []);
  const inMemory = new Set(pathsWith(overrides).filter((path) => !saved.has(path)));
  const trustsDates = projects.size > 1 && !request.watch && request.compilerArgs.length === 0;
  return { saved, inMemory, trustsDates };
}

function build({ api, request, server }: Session, overrides: Options): BuildResult {
  if (!server.createBuildOrchestrator) {
    throw new UserError(
      `This ts-with cannot drive TypeScript ${api.version}. Upgrade ts-with, or run: npm install --save-dev typescript@7.1`,
    );
  }
  // The client of 7.1 documents the first two, and its server reads the others.
  const { clean, ...flags } = request.solution ?? {};
  const options = {
    ...flags,
    overrideCompilerOptions: overrides,
    buildOptions: flags,
    compilerOptions: overrides,
  };
  const orchestrator = server.createBuildOrchestrator(
    request.configPaths.map(compilerPath),
    options,
  );
  const result = clean ? orchestrator.clean() : orchestrator.build();
  orchestrator.dispose();
  return result;
}

function exitCodeOf(
  result: BuildResult,
  diagnostics: readonly Diagnostic[],
  projects: Projects,
): number {
  if (diagnostics.length === 0) return Exit.Success;
  if (projects.size <= 1) return result.status || Exit.ErrorsWithOutput;
  // Under `-b`, TypeScript 5.9 and 6 count only the output of projects that have no errors.
  const faulty = new Set(diagnostics.map(({ fileName }) => fileName));
  const failed = [...projects].filter(([path, { fileNames }]) =>
    [path, ...fileNames].some((name) => faulty.has(name)),
  );
  const someSucceeded = result.statistics.ProjectsBuilt > Math.max(failed.length, 1);
  return someSucceeded ? Exit.ErrorsWithOutput : Exit.ErrorsWithoutOutput;
}

export function runPass(session: Session, watching?: Watching): Outcome {
  const { request, reporter, disk, server } = session;
  const sources = disk.beginPass(watching?.watcher);
  const configPaths = request.configPaths.map(compilerPath);
  const given = parseArgs(server, request.compilerArgs);
  const projects = readProjects(configPaths, (path) =>
    parseProject(server, disk, path, takesArgs(request, path) ? given : []),
  );
  const overrides = overridesFor(request, projects);
  disk.buildInfo = locateBuildInfo(server, request, projects, overrides);
  sources.projects = projects;
  reporter.options = projects.get(configPaths[0]!)?.options ?? {};
  watching?.announce();
  for (const [path, { options }] of projects) reporter.warnOfTransformers(path, options);

  let opened: Snapshot | undefined;
  const snapshot = (): Snapshot => (opened ??= openProjects(server, projects));
  // Where warnings are errors, the build must know of them. Otherwise they can wait until it has
  // shown whether there are blocks to look at.
  const isStrict = [...projects.values()].some(({ options }) => entryOf(options).strict);
  const early = isStrict ? warningsOf(snapshot(), sources) : [];
  for (const { category, fileName } of early) if (category === ERROR) sources.failing.add(fileName);

  const writes = request.emit && !request.solution?.clean;
  const finish = writes && prepareToFinish(projects, disk.buildInfo.saved, sources);
  const result = build(session, overrides);
  const failures = finish ? finish() : [];
  const { status, diagnostics: found = [] } = result;
  const warnings =
    isStrict || sources.expansions.size === 0 ? early : warningsOf(snapshot(), sources);
  const restored = restoreDiagnostics(found, sources.expansions);
  const fails = ({ category }: Diagnostic): boolean => category !== WARNING;
  // Even an error in the helpers must be told if it is why nothing was written.
  const unexplained =
    ![...restored, ...warnings].some(fails) && status === Exit.ErrorsWithoutOutput;
  const errors = [...(unexplained ? found : restored), ...failures];
  const all = [...errors, ...warnings];
  session.print(all);
  return { errors, warnings, exitCode: exitCodeOf(result, all.filter(fails), projects), snapshot };
}
