// TypeScript 5.9 and 6, which run in this process. Each method is one of tsc's modes.
import { resolve } from 'node:path';
import type ts from 'typescript';
import { compilerPath } from '../../../project/paths';
import type { TypeScript } from '../expandedFiles';
import { formatDiagnostic } from '../diagnostics';
import { isBuildInfo } from '../../builds/receipts';
import { hasReferences, readProjects, type Options } from '../../builds/projects';
import { Reporter, type ErrorPlace } from '../../builds/Reporter';
import { Exit, refuseArgs, takesArgs, type Request } from '../../builds/Request';
import { builderFactory, createProgram, diagnose, type Builder } from './programs';
import { readOnlySystem, stampingSystem } from './system';

/** "Starting compilation in watch mode" and "File change detected" */
const BEGINS_PASS = [6031, 6032];

function parseArgs(ts: TypeScript, args: readonly string[]): ts.CompilerOptions {
  const { options, fileNames, errors } = ts.parseCommandLine(args);
  refuseArgs(
    errors.map(({ messageText }) => ts.flattenDiagnosticMessageText(messageText, '\n')),
    fileNames,
  );
  // tsc makes the paths absolute with this, which is not public.
  const { convertToOptionsWithAbsolutePaths: makeAbsolute } = ts as unknown as {
    convertToOptionsWithAbsolutePaths: (
      given: object,
      make: (path: string) => string,
    ) => typeof options;
  };
  return makeAbsolute(options, (path) => compilerPath(resolve(path)));
}

class Compiler {
  readonly #configPath: string;
  readonly #reporter: Reporter;
  readonly #system: ts.System;
  /** Those of the command line. */
  readonly #given: ts.CompilerOptions;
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
    this.#overrides = request.emit ? this.#given : { ...this.#given, noEmit: true };
    const system = request.emit ? stampingSystem : readOnlySystem;
    this.#system = system(ts.sys, (path) => isBuildInfo(path, this.#projects.values()));
  }

  run(): number {
    const unreadable: ts.Diagnostic[] = [];
    const config = this.#parse(this.#configPath, (diagnostic) => unreadable.push(diagnostic));
    unreadable.forEach(this.#report);
    if (!config) return Exit.ErrorsWithoutOutput;

    const parse = (path: string): ts.ParsedCommandLine | undefined =>
      path === this.#configPath ? config : this.#parse(path, () => {});
    for (const [path, { options }] of readProjects(this.#roots, parse)) this.#notice(path, options);
    const isSolution = !!this.request.solution || hasReferences(config);
    if (!this.request.watch) return isSolution ? this.#solution() : this.#single(config);
    if (isSolution) this.#watchSolution();
    else this.#watchSingle();
    return Exit.Success;
  }

  get #roots(): string[] {
    return this.request.configPaths.map(compilerPath);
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
    if (compilerArgs.length === 0) return { ...solution };
    host.getParsedCommandLine = (path) =>
      this.#parse(path, this.#report, takesArgs(this.request, path) ? this.#given : {});
    // `-b` goes by dates, and would not see that the options have changed.
    return solution ? { ...solution } : { force: true };
  }

  #notice(configPath: string, options: Options): void {
    this.#projects.set(configPath, { options });
    if (configPath === this.#configPath) this.#reporter.options = options;
    // A watch would clear the screen straight afterwards.
    if (!this.request.watch) this.#reporter.warnOfTransformers(configPath, options);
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
    for (const [path, { options }] of begins ? [] : this.#projects) {
      this.#reporter.warnOfTransformers(path, options);
    }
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
    const { fileNames: rootNames, options } = config;
    const configFileParsingDiagnostics = ts.getConfigFileParsingDiagnostics(config);
    const input = { rootNames, options, configFileParsingDiagnostics };
    if (!options.incremental && !options.composite) {
      // This host writes to the disk, but under `noEmit` such a project has nothing to write.
      return createProgram(ts, input, ts.createCompilerHost(options), this.#report);
    }
    const host = ts.createIncrementalCompilerHost(options, this.#system);
    return ts.createIncrementalProgram({ ...input, host, createProgram: this.#createBuilder });
  }

  /** `tsc -p` */
  #single(config: ts.ParsedCommandLine): number {
    const program = this.#programOf(config);
    const found = diagnose(program);
    const { emitSkipped, diagnostics: ofEmit } = program.emit();
    const diagnostics = this.ts.sortAndDeduplicateDiagnostics([...found, ...ofEmit]);
    diagnostics.forEach(this.#report);
    this.#summarize(diagnostics);
    if (diagnostics.length === 0) return Exit.Success;
    return emitSkipped ? Exit.ErrorsWithoutOutput : Exit.ErrorsWithOutput;
  }

  /** `tsc -b` */
  #solution(): number {
    const { ts } = this;
    const summary: ts.ReportEmitErrorSummary = (count) =>
      this.#reporter.summary(Array.from({ length: count }, () => undefined));
    const host = ts.createSolutionBuilderHost(
      this.#system,
      this.#createBuilder,
      this.#report,
      this.#progress,
      summary,
    );
    const builder = ts.createSolutionBuilder(host, this.#roots, this.#prepare(host));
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
    this.ts.createSolutionBuilderWithWatch(host, this.#roots, this.#prepare(host)).build();
  }
}

export function compile(ts: TypeScript, request: Request): number {
  return new Compiler(ts, request).run();
}
