// Compiles a project's files one by one, each to what a build makes of it. It checks no types.
import { pathToFileURL } from 'node:url';
import type ts from 'typescript';
import { isDeclaration, isExpandable, isSourceMap, type Format } from '../../core/endings';
import { toDiagnostic } from '../../core/expansion/expand';
import { Expansion } from '../../core/expansion/Expansion';
import { restoreSourceMap, type SourceMap } from '../../core/expansion/sourceMap';
import { inlineMap } from '../../core/mapping/outputMaps';
import type { InstalledTypeScript } from '../../project/peers';
import type { Problem } from '../../core/syntax/block';
import { Lines } from '../../core/syntax/Lines';
import { refuseFaults, SourceError } from '../../core/expandToRun';
import { Witness, type Testimony } from './cache/Witness';
import {
  ALIAS,
  loadCompiler,
  nameFor,
  type Compiler,
  type Output,
  type Program,
} from './compilers';
import { DEFAULTS, isIsolated, runOptions } from './runOptions';

export class Emitter {
  readonly options: ts.CompilerOptions;
  readonly #fileNames: readonly string[];
  readonly #witness = new Witness();
  readonly #compiler: Compiler;
  /** What the compiler was last given for each file. */
  readonly #read = new Map<string, { source: string; expansion?: Expansion }>();
  /** By their options. */
  readonly #programs = new Map<string, Program>();

  constructor(
    readonly typescript: InstalledTypeScript,
    configPath: string | undefined,
  ) {
    this.#compiler = loadCompiler(typescript, this.#witness, (name) => this.#textOf(name));
    ({ options: this.options, fileNames: this.#fileNames } = configPath
      ? this.#compiler.readConfig(configPath)
      : { options: DEFAULTS, fileNames: [] });
    if (isIsolated(this.options)) this.#witness.keepOnlyConfiguration();
  }

  #textOf(name: string): string | undefined {
    const path = name.replace(ALIAS, '');
    const source = this.#witness.ask('text', path);
    if (source === undefined || !isExpandable(path)) return source;
    const expansion = Expansion.of(source, path, { dialect: 'plain' });
    this.#read.set(name, { source, expansion });
    return expansion?.code ?? source;
  }

  /** What else the output of that file rests on. Nothing if the compiler saw another text of it. */
  testimonyFor(path: string, source: string): Testimony | undefined {
    const formats = ['module', 'commonjs'] as const;
    const seen = formats.flatMap((format) => this.#read.get(nameFor(path, format)) ?? []);
    return seen.every((one) => one.source === source) ? this.#witness.testimony : undefined;
  }

  /** Constant enums, re-exported types and decorators' metadata need the files that declare them. */
  #output(name: string, source: string, options: ts.CompilerOptions): Output {
    if (isIsolated(this.options)) return this.#compiler.createProgram([name], options).emit(name)!;
    const key = JSON.stringify(options);
    const known = this.#programs.get(key);
    const output = this.#read.get(name)?.source === source && known?.emit(name);
    if (output) return output;
    // Most runs need only what their entry imports. One that needs more may need everything.
    const others = this.#fileNames.filter((one) => known ?? isDeclaration(one));
    const program = this.#compiler.createProgram([...new Set([name, ...others])], options);
    this.#programs.set(key, program);
    return program.emit(name)!;
  }

  /** Runnable code, ending in an inline map to the user's text. */
  emit(path: string, text: string, format: Format, declared: Format): string {
    const name = nameFor(path, format);
    const options = runOptions(this.options, this.typescript.version, format, declared);
    const { files, errors } = this.#output(name, text, options);
    const { source, expansion } = this.#read.get(name)!;
    refuseFaults(expansion);
    if (errors.length > 0) {
      const lines = new Lines(source);
      const restore = (error: Problem): Problem => ({
        ...error,
        ...expansion?.positions.toSource(error),
      });
      throw new SourceError(errors.map((error) => toDiagnostic(restore(error), path, lines)));
    }

    const written = (isMap: boolean): string =>
      [...files].find(([one]) => isSourceMap(one) === isMap)![1];
    const restored = restoreSourceMap(JSON.parse(written(true)) as SourceMap, [expansion]);
    const map = { ...restored, sources: [pathToFileURL(path).href], sourcesContent: [source] };
    const code = written(false);
    return code.slice(0, code.lastIndexOf('//# sourceMappingURL=')) + inlineMap(map);
  }
}
