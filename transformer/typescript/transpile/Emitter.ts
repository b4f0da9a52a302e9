// Compiles a project's files one by one, each to what a build makes of it. It checks no types.
import { pathToFileURL } from 'node:url';
import type ts from 'typescript';
import type { Format } from '../../core/endings';
import { toDiagnostic } from '../../core/expansion/expand';
import type { Expansion } from '../../core/expansion/Expansion';
import { restoreSourceMap, type SourceMap } from '../../core/expansion/sourceMap';
import { inlineMap } from '../../core/mapping/outputMaps';
import type { InstalledTypeScript } from '../../project/compilers';
import type { Problem } from '../../core/syntax/block';
import { Lines } from '../../core/syntax/Lines';
import { refuseFaults, SourceError } from '../../core/expandToRun';
import type { Reads } from './cache/ReadRecorder';
import type { Compiler, ProgramConfig, Emitted, EmittingProgram } from './compilers/Compiler';
import { loadCompiler } from './compilers/loadCompiler';
import { declarationsOf } from './declarations';
import { RunDisk, nameFor } from './RunDisk';
import { DEFAULTS, isIsolated, runOptions, strippingOptions } from './runOptions';

/** Throws for the syntax errors that the compiler found, or that only our parser did. */
function refuseErrors(
  errors: readonly Problem[],
  path: string,
  source: string,
  expansion: Expansion | undefined,
): void {
  const restored = errors.map((error) => ({ ...error, ...expansion?.positions.toSource(error) }));
  // Where the compiler stops at the same place, the syntax is not newer than the parser.
  const isTypo = restored.some(({ start }) => start === expansion?.syntax.unread?.start);
  if (!isTypo) refuseFaults(expansion);
  if (restored.length === 0) return;
  const lines = new Lines(source);
  throw new SourceError(restored.map((error) => toDiagnostic(error, path, lines)));
}

export class Emitter {
  readonly #config: ProgramConfig;
  readonly #disk: RunDisk;
  readonly #compiler: Compiler;
  /** By their options. */
  readonly #programs = new Map<string, { program: EmittingProgram; edits: number }>();

  constructor(
    readonly typescript: InstalledTypeScript,
    configPath: string | undefined,
  ) {
    this.#disk = new RunDisk(configPath, declarationsOf);
    this.#compiler = loadCompiler(typescript, this.#disk);
    this.#config = configPath
      ? this.#compiler.readConfig(configPath)
      : { options: DEFAULTS, fileNames: [] };
    if (isIsolated(this.options)) this.#disk.recorder.keepOnlyConfiguration();
  }

  get options(): ts.CompilerOptions {
    return this.#config.options;
  }

  /** What else the output of that file rests on. Nothing if the compiler saw another text of it. */
  readsFor(path: string, source: string): Reads | undefined {
    const formats = ['module', 'commonjs'] as const;
    const seen = formats.flatMap((format) => this.#disk.given(nameFor(path, format)) ?? []);
    return seen.every((one) => one.source === source) ? this.#disk.recorder.reads : undefined;
  }

  #outputAlone(name: string, options: ts.CompilerOptions): Emitted {
    return this.#compiler.createProgram({ fileNames: [name], options }).emit(name)!;
  }

  /**
   * Constant enums, re-exported types and decorators' metadata need the files that declare them. Any
   * file of the project may declare a global, so the program has them all.
   */
  #output(name: string, source: string, options: ts.CompilerOptions): Emitted {
    if (isIsolated(this.options)) return this.#outputAlone(name, options);
    const key = JSON.stringify(options);
    const known = this.#programs.get(key);
    // The running program may have written the file since the compiler read it.
    const isCurrent =
      known?.edits === this.#disk.edits && this.#disk.given(name)?.source === source;
    const output = isCurrent && known.program.emit(name);
    if (output) return output;
    const fileNames = [...new Set([...this.#config.fileNames, name])];
    const program = this.#compiler.createProgram({ ...this.#config, fileNames, options });
    const fresh = program.emit(name)!;
    this.#programs.set(key, { program, edits: this.#disk.edits });
    return fresh;
  }

  /** The file as JavaScript, in whichever kinds of module it is written. It is not for running. */
  withoutTypes(path: string): string {
    const options = strippingOptions(this.options, this.typescript.version);
    return this.#outputAlone(nameFor(path, 'module'), options).code;
  }

  /** Runnable code, ending in an inline map to the user's text. */
  emit(path: string, text: string, format: Format, declared: Format): string {
    const name = nameFor(path, format);
    const options = runOptions(this.options, this.typescript.version, format, declared);
    const { code, map, errors } = this.#output(name, text, options);
    const { source, expansion } = this.#disk.given(name)!;
    refuseErrors(errors, path, source, expansion);

    const restored = restoreSourceMap(JSON.parse(map) as SourceMap, [expansion]);
    const whole = { ...restored, sources: [pathToFileURL(path).href], sourcesContent: [source] };
    return code.slice(0, code.lastIndexOf('//# sourceMappingURL=')) + inlineMap(whole);
  }
}
