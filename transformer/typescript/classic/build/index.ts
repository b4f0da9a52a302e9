// TypeScript 5 and 6, which run in this process. Each method is one of tsc's modes.
import type ts from 'typescript';
import { compilerPath } from '../../../project/paths';
import type { TypeScript } from '../expandedFiles';
import { formatDiagnostic } from '../diagnostics';
import { diagnose } from '../../builds/diagnose';
import { hasReferences, readProjects, type Options } from '../../builds/projects';
import { IDLE_OPTIONS, Reporter, type ErrorPlace } from '../../builds/Reporter';
import {
  ExitCode,
  goesByDates,
  NEWER_THAN_ANY_OUTPUT,
  takesArgs,
  type Request,
} from '../../builds/Request';
import { parseArgs, type Given } from './commandLine';
import { builderFactory, createProgram, type Builder } from './programs';
import { buildingSystem, readOnlySystem } from './system';

/** "Starting compilation in watch mode" and "File change detected" */
const BEGINS_PASS = [6031, 6032];

class Build {
  readonly #configPath: string;
  readonly #reporter: Reporter;
  readonly #system: ts.System;
  /** Those of the command line. */
  readonly #given: Given;
  /** For a project on its own. A referenced one must emit, if only into memory. */
  readonly #overrides: ts.CompilerOptions;
  readonly #projects = new Map<string, { options: Options }>();

  constructor(
    private readonly ts: TypeScript,
    private readonly request: Request,
  ) {
    this.#configPath = compilerPath(request.configPaths[0]);
    this.#reporter = new Reporter(request);
    this.#given = parseArgs(ts, request.compilerArgs);
    const { options } = this.#given;
    this.#overrides = request.emit ? options : { ...options, noEmit: true };
    const system = request.emit ? buildingSystem : readOnlySystem;
    this.#system = system(ts.sys, (path) => this.#isBuildInfo(path));
  }

  run(): number {
    const unreadable: ts.Diagnostic[] = [];
    const config = this.#parse(this.#configPath, (diagnostic) => unreadable.push(diagnostic));
    unreadable.forEach(this.#report);
    if (!config) return ExitCode.ErrorsWithoutOutput;

    const parse = (path: string): ts.ParsedCommandLine | undefined =>
      path === this.#configPath ? config : this.#parse(path, () => {});
    for (const [path, { options }] of readProjects(this.#roots, parse)) this.#notice(path, options);
    const { solution, watch } = this.request;
    if (!watch) return solution ? this.#solution() : this.#project(config);
    if (solution || hasReferences(config)) this.#watchSolution();
    else this.#watchSingle();
    return ExitCode.Success;
  }

  get #roots(): string[] {
    return this.request.configPaths.map(compilerPath);
  }

  #isBuildInfo(path: string): boolean {
    const isNamed = ({ options }: { options: Options }): boolean =>
      options.tsBuildInfoFile === path;
    return path.endsWith('.tsbuildinfo') || [...this.#projects.values()].some(isNamed);
  }

  #parse(
    path: string,
    onUnreadable: ts.DiagnosticReporter,
    overrides: ts.CompilerOptions = this.#overrides,
  ): ts.ParsedCommandLine | undefined {
    const host = { ...this.#system, onUnRecoverableConfigFileDiagnostic: onUnreadable };
    return this.ts.getParsedCommandLineOfConfigFile(path, overrides, host);
  }

  /** Passes the command line on to `-b`, and gives the flags for it. */
  #prepare(host: ts.SolutionBuilderHostBase<Builder>): ts.BuildOptions {
    const { solution, compilerArgs } = this.request;
    const { options } = this.#given;
    if (compilerArgs.length > 0) {
      host.getParsedCommandLine = (path) =>
        this.#parse(path, this.#report, takesArgs(this.request, path) ? options : {});
    }
    if (!goesByDates(this.request, compilerArgs)) {
      const dateOf = host.getModifiedTime.bind(host);
      host.getModifiedTime = (path) =>
        this.#projects.has(path) ? NEWER_THAN_ANY_OUTPUT : dateOf(path);
    }
    return { ...solution };
  }

  #notice(configPath: string, options: Options): void {
    this.#projects.set(configPath, { options });
    if (configPath === this.#configPath) this.#reporter.options = options;
    // A watch would clear the screen straight afterwards.
    if (!this.request.watch) this.#warn(configPath, options);
  }

  #warn(configPath: string, options: Options): void {
    this.#reporter.warnOfTransformers(configPath, options);
    // Every mode but a single build explains its files by itself.
    const { solution, watch } = this.request;
    const idle = IDLE_OPTIONS.filter((name) => name !== 'explainFiles' || !(solution || watch));
    this.#reporter.warnOfIdleOptions(options, idle);
  }

  /** A watch reads tsconfig.json again when it changes. */
  readonly #createBuilder: ts.CreateProgram<Builder> = (rootNames, options = {}, ...rest) => {
    const configPath = options.configFilePath as string;
    this.#notice(configPath, options);
    return builderFactory(this.ts, this.#report)(rootNames, options, ...rest);
  };

  readonly #report = (diagnostic: ts.Diagnostic): void => {
    this.#reporter.write(formatDiagnostic(this.ts, diagnostic, this.#reporter.pretty));
  };

  readonly #status = ({ code, messageText }: ts.Diagnostic): void => {
    const begins = BEGINS_PASS.includes(code);
    for (const [path, { options }] of begins ? [] : this.#projects) this.#warn(path, options);
    const print = (): void => this.#reporter.status(messageText as string, begins);
    // TypeScript says that it is watching just before it starts to, and would miss a quick edit.
    if (begins) print();
    else queueMicrotask(print);
  };

  /** What `--verbose` and `--dry` say. */
  readonly #progress = (diagnostic: ts.Diagnostic): void =>
    this.ts.createBuilderStatusReporter(this.#system, this.#reporter.pretty)(diagnostic);

  #summarize(diagnostics: readonly ts.Diagnostic[]): void {
    const placeOf = ({ file, start = 0 }: ts.Diagnostic): ErrorPlace =>
      file && { fileName: file.fileName, line: file.getLineAndCharacterOfPosition(start).line };
    const { Error } = this.ts.DiagnosticCategory;
    this.#reporter.summary(diagnostics.filter(({ category }) => category === Error).map(placeOf));
  }

  #programOf(config: ts.ParsedCommandLine): ts.Program | Builder {
    const { ts } = this;
    const { fileNames: rootNames, options, projectReferences } = config;
    const configFileParsingDiagnostics = ts.getConfigFileParsingDiagnostics(config);
    const input = { rootNames, options, projectReferences, configFileParsingDiagnostics };
    const host = ts.createIncrementalCompilerHost(options, this.#system);
    return options.incremental || options.composite
      ? ts.createIncrementalProgram({ ...input, host, createProgram: this.#createBuilder })
      : createProgram(ts, input, host, this.#report);
  }

  /** `tsc -p`. Gives its errors too. */
  #single(config: ts.ParsedCommandLine): [ExitCode, readonly ts.Diagnostic[]] {
    const program = this.#programOf(config);
    const found = diagnose<ts.Diagnostic>(program, config.options, [
      () => [...program.getOptionsDiagnostics(), ...program.getGlobalDiagnostics()],
      () => program.getSemanticDiagnostics(),
    ]);
    const { emitSkipped, emittedFiles = [], diagnostics: ofEmit } = program.emit();
    const diagnostics = this.ts.sortAndDeduplicateDiagnostics([...found, ...ofEmit]);
    diagnostics.forEach(this.#report);
    const read = config.options.listFiles ? program.getSourceFiles() : [];
    this.#reporter.list(
      emittedFiles,
      read.map(({ fileName }) => fileName),
    );
    if (diagnostics.length === 0) return [ExitCode.Success, diagnostics];
    return [emitSkipped ? ExitCode.ErrorsWithoutOutput : ExitCode.ErrorsWithOutput, diagnostics];
  }

  /** `tsc -p`, after its references. A project that has only references stands for `tsc -b` of them. */
  #project(config: ts.ParsedCommandLine): number {
    if (hasReferences(config) && config.fileNames.length === 0) return this.#solution();
    const earlier: ts.Diagnostic[] = [];
    const report: ts.DiagnosticReporter = (diagnostic) => {
      earlier.push(diagnostic);
      this.#report(diagnostic);
    };
    const { ExitStatus } = this.ts;
    const built = hasReferences(config)
      ? this.#solutionBuilder(report).buildReferences(this.#configPath)
      : ExitStatus.Success;
    if (built === ExitStatus.ProjectReferenceCycle_OutputsSkipped) return built;
    const [own, diagnostics] = this.#single(config);
    this.#summarize([...earlier, ...diagnostics]);
    return own || (built === ExitStatus.Success ? ExitCode.Success : ExitCode.ErrorsWithOutput);
  }

  #solutionBuilder(
    report: ts.DiagnosticReporter,
    summary?: ts.ReportEmitErrorSummary,
  ): ts.SolutionBuilder<Builder> {
    const { ts } = this;
    const host = ts.createSolutionBuilderHost(
      this.#system,
      this.#createBuilder,
      report,
      this.#progress,
      summary,
    );
    return ts.createSolutionBuilder(host, this.#roots, this.#prepare(host));
  }

  /** `tsc -b` */
  #solution(): number {
    const builder = this.#solutionBuilder(this.#report, (count) =>
      this.#reporter.summary(Array.from({ length: count }, () => undefined)),
    );
    return this.request.solution?.clean ? builder.clean() : builder.build();
  }

  /** `tsc -w` */
  #watchSingle(): void {
    const host = this.ts.createWatchCompilerHost(
      this.#configPath,
      this.#overrides,
      this.#system,
      this.#createBuilder,
      this.#report,
      this.#status,
      this.#given.watchOptions,
    );
    const finishPass = host.afterProgramCreate!;
    host.afterProgramCreate = (builder): void => {
      if (!builder.getProgram().getProjectReferences()?.length) return finishPass(builder);
      // tsconfig.json has gained references, which this mode does not build.
      setImmediate(() => {
        watcher.close();
        this.run();
      });
    };
    const watcher = this.ts.createWatchProgram(host);
  }

  /** `tsc -b -w` */
  #watchSolution(): void {
    const host = this.ts.createSolutionBuilderWithWatchHost(
      this.#system,
      this.#createBuilder,
      this.#report,
      this.#progress,
      this.#status,
    );
    const { watchOptions } = this.#given;
    this.ts
      .createSolutionBuilderWithWatch(host, this.#roots, this.#prepare(host), watchOptions)
      .build();
  }
}

export function compile(ts: TypeScript, request: Request): number {
  return new Build(ts, request).run();
}
