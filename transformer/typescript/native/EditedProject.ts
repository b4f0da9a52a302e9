// Checks and writes what an edit can have changed in one project, by the rules of tsc's own builder.
import { isReadLater } from '../builds/MemoryFiles';
import type { Options } from '../builds/projects';
import { ERROR, type Diagnostic, type Program, type Snapshot } from './api';
import { byFile, restoreDiagnostics } from './diagnostics';
import { ImportGraph } from './ImportGraph';
import { allOf, failuresOf, type Findings } from './pass';
import type { BuildSession } from './BuildSession';
import { warningsOf } from './warnings';

const IS_MODULE = /^\uFEFF?(?:import|export)\b/m;
/** What reaches other files without an import of theirs. */
const AUGMENTS = /\b(?:declare (?:global|module)|as namespace|JSX)\b/;

/**
 * Syntax that needs a global type, and the library that has it. The error for a missing one belongs
 * to no file, and the compiler gives those only after checking everything.
 */
const NEEDS: [syntax: RegExp, library: RegExp][] = [
  [/\busing\s+[\w$]+\s*(?:[=:]|of\b)/, /\/lib\.\w+\.disposable\.d\.ts$/],
  [/\b(?:async|await|yield|import\s*\()|\*\s*[\w$]*\(/, /\/lib\.es2018\.asyncgenerator\.d\.ts$/],
];

/** All that other files can see of this one. */
function declarationOf(program: Program, path: string): string | undefined {
  const { diagnostics = [], outputFiles } = program.getDeclarationEmit([path]);
  if (diagnostics.length > 0) return undefined;
  return [...outputFiles].find(([name]) => isReadLater(name))?.[1].text;
}

export class EditedProject {
  readonly files: ReadonlySet<string>;
  readonly #options: Options;
  readonly #graph: ImportGraph;
  /** `noEmitOnError` keeps files here. */
  readonly #unwritten = new Set<string>();

  constructor(
    private readonly session: BuildSession,
    readonly configPath: string,
    private readonly hasDependents: boolean,
    snapshot: Snapshot,
  ) {
    const { server, disk } = session;
    this.files = new Set(this.#program(snapshot).getSourceFileNames());
    this.#options = disk.sources.projects.get(configPath)!.options;
    this.#graph = new ImportGraph(server, this.files);
  }

  get #emits(): boolean {
    return this.session.request.emit && !this.#options.noEmit;
  }

  get #declares(): boolean {
    return !!(this.#options.declaration || this.#options.composite);
  }

  #program(snapshot: Snapshot): Program {
    return snapshot.getConfiguredProject(this.configPath)!.program;
  }

  /** Some errors stop a build before it has looked for the others, or written its output. */
  wasCheckedWhole(snapshot: Snapshot, findings: Findings): boolean {
    const program = this.#program(snapshot);
    const anyStops = this.#emits ? this.#options.noEmitOnError : this.#declares;
    const stops = ({ fileName, category }: Diagnostic): boolean =>
      !fileName || (!!anyStops && category === ERROR && this.files.has(fileName));
    return (
      !allOf(findings).some(stops) &&
      program.getConfigFileParsingDiagnostics().length === 0 &&
      program.getProgramDiagnostics().length === 0 &&
      program.getSyntacticDiagnostics().length === 0
    );
  }

  /** Gives `undefined` where only a build can tell. */
  follow(
    paths: readonly string[],
    earlier: Snapshot,
    snapshot: Snapshot,
    { errors, warnings }: Findings,
  ): { findings: Findings; syntaxErrors: Diagnostic[] } | undefined {
    const { sources } = this.session.disk;
    const program = this.#program(snapshot);
    if (!this.#canFollow(program, paths)) return;
    for (const path of paths) this.#graph.forget(path);
    const affected = this.#affectedBy(paths, this.#program(earlier), program);
    if (!affected) return;

    const checked = new Set(affected);
    for (const { fileName, relatedInformation = [] } of errors) {
      if (!relatedInformation.some((related) => affected.has(related.fileName!))) continue;
      if (!this.files.has(fileName!)) return;
      checked.add(fileName!);
    }
    const declarations = this.#declares ? program.getDeclarationEmit([...checked]) : undefined;
    if (declarations?.diagnostics?.length) return;
    const syntactic = program.getSyntacticDiagnostics();
    const semantic = program.getSemanticDiagnostics([...checked]);

    const stays = ({ fileName }: Diagnostic): boolean => !checked.has(fileName!);
    const isOwn = ({ fileName }: Diagnostic): boolean => this.files.has(fileName!);
    const own = [
      ...errors.filter((error) => isOwn(error) && stays(error)),
      ...restoreDiagnostics(
        semantic.filter((error) => !sources.isAdded(error)),
        sources.expansions,
      ),
    ];
    const findings = {
      errors: [...own.sort(byFile), ...errors.filter((error) => !isOwn(error))],
      warnings: [
        ...warnings.filter(stays),
        ...warningsOf(this.session, () => snapshot, checked),
      ].sort(byFile),
    };
    const syntaxErrors = restoreDiagnostics(syntactic, sources.expansions).sort(byFile);

    const fails = [...syntaxErrors, ...failuresOf(findings)].some(isOwn);
    // An error in generated code is not shown, but it too holds the output back.
    const withholds = this.#options.noEmitOnError;
    if (withholds && !fails && semantic.length + syntactic.length > 0) return;
    for (const path of affected) this.#unwritten.add(path);
    if (this.#emits && !(withholds && fails)) this.#write(program);
    return { findings, syntaxErrors };
  }

  #canFollow(program: Program, paths: readonly string[]): boolean {
    const names = program.getSourceFileNames();
    const lacks = ([syntax, library]: (typeof NEEDS)[number]): boolean =>
      !names.some((name) => library.test(name)) &&
      paths.some((path) => syntax.test(this.session.disk.sources.read(path)!));
    return (
      names.length === this.files.size &&
      names.every((name) => this.files.has(name)) &&
      !NEEDS.some(lacks) &&
      program.getProgramDiagnostics().length === 0
    );
  }

  #affectedBy(paths: readonly string[], before: Program, after: Program): Set<string> | undefined {
    const declarations = paths.map((path) => [
      declarationOf(before, path),
      declarationOf(after, path),
    ]);
    const changed = declarations.filter(([old, now]) => old === undefined || old !== now).flat();
    if (changed.length === 0) return new Set(paths);
    const isLocal = changed.every((text = '') => IS_MODULE.test(text) && !AUGMENTS.test(text));
    return isLocal && !this.hasDependents ? this.#graph.withImporters(after, paths) : undefined;
  }

  #write(program: Program): void {
    const outputs = [...this.#unwritten]
      .flatMap((source) => [
        ...(this.#options.emitDeclarationOnly ? [] : [program.getJavaScriptEmit([source])]),
        ...(this.#declares ? [program.getDeclarationEmit([source])] : []),
      ])
      .flatMap(({ outputFiles }) => [...outputFiles].map(([path, { text }]) => ({ path, text })));
    this.session.disk.update(this.configPath, outputs);
    this.#unwritten.clear();
  }
}
