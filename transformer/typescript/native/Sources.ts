import { isDeepStrictEqual } from 'node:util';
import { isExpandable } from '../../core/endings';
import { DELIBERATE_ERROR, Expansion } from '../../core/expansion/Expansion';
import type { ExpansionOptions } from '../../core/expansion/options';
import { readIfThere, warnOfEncoding } from '../../project/files';
import { mayHaveBlocks } from '../../core/syntax/findBlocks';
import { concernsManagers, type UserFile } from '../../core/warnings';
import { expansionOptions } from '../../project/pluginEntry';
import { lists, type Projects } from '../builds/projects';
import type { Diagnostic } from './api';
import { Formats } from './Formats';
import { outputsToRestore } from './outputs';

// These follow a file that has an error which the compiler cannot see. With one of its own,
// it obeys `noEmitOnError` and does not record the build as good. A syntax error also holds back
// type errors.
const SYNTAX_ERROR = `\n${DELIBERATE_ERROR}`;
const TYPE_ERROR = '\ntype _with_Failed<T extends never = 0> = T;';

/** The source files that the compiler has read since a build began. */
export class Sources {
  readonly expansions = new Map<string, Expansion>();
  /** The files that may get warnings: those with blocks, and those that concern managers. */
  readonly toInspect = new Map<string, UserFile>();
  /** Set this between reading the configuration and building. */
  projects: Projects = new Map();
  /** The files in which a warning is an error that must hold something back. */
  readonly failing = new Set<string | undefined>();
  /** The files without blocks. Those without a text are left to the compiler. */
  readonly #plain = new Map<string, string | undefined>();
  /** The paths of sources, by those of their outputs. */
  readonly #origins = new Map<string, string>();
  readonly #formats = new Formats();

  /**
   * @param keepsPlain Whether every reading of a file must give the same text, until `refresh`.
   * @param earlier The expansions of the last build.
   */
  constructor(
    private readonly version: string,
    private readonly keepsPlain: boolean,
    private readonly earlier?: ReadonlyMap<string, Expansion>,
  ) {}

  /** Those of the next build. */
  next(): Sources {
    return new Sources(this.version, this.keepsPlain, this.expansions);
  }

  /** The text for the compiler, or `undefined` if it should read the file itself. */
  read(path: string): string | undefined {
    if (!this.#plain.has(path) && !this.expansions.has(path)) this.#load(path);
    const expansion = this.expansions.get(path);
    if (expansion?.problems.length) return expansion.code + SYNTAX_ERROR;
    if (this.failing.has(path))
      return (expansion?.code ?? this.toInspect.get(path)!.text) + TYPE_ERROR;
    return expansion?.code ?? this.#plain.get(path);
  }

  /** Whether an error is the one that was put at the end of a file without blocks. */
  isAdded({ fileName, pos }: Diagnostic): boolean {
    const source = this.failing.has(fileName) ? this.toInspect.get(fileName!) : undefined;
    return !!source && !source.expansion && pos > source.text.length;
  }

  /** The expansion from which that output comes, if the output may need restoring. */
  expansionBehind(output: string): Expansion | undefined {
    return this.expansions.get(this.#origins.get(output) ?? '');
  }

  /** Those that a project may hold: its own, and any that no project lists. */
  expansionsOf(configPath: string): Expansion[] {
    const own = new Set(this.projects.get(configPath)!.fileNames);
    const listed = new Set([...this.projects.values()].flatMap(({ fileNames }) => fileNames));
    return [...this.expansions.values()].filter(
      ({ fileName }) => own.has(fileName) || !listed.has(fileName),
    );
  }

  #sourceOf(path: string): string | undefined {
    return this.expansions.get(path)?.source ?? this.#plain.get(path);
  }

  hasChanged(path: string): boolean {
    const source = this.#sourceOf(path);
    return source === undefined || source !== readIfThere(path);
  }

  /** Reads a file again. Gives whether its text was kept before, and is now. */
  refresh(path: string): boolean {
    if (this.#sourceOf(path) === undefined) return false;
    for (const known of [this.expansions, this.#plain, this.toInspect, this.failing])
      known.delete(path);
    return this.read(path) !== undefined;
  }

  #load(path: string): void {
    if (!isExpandable(path)) return;
    const source = readIfThere(path);
    // The compiler fails too, and reports it with the reason why it wanted the file.
    if (source === undefined) return;
    warnOfEncoding(path, source);
    const expansion = mayHaveBlocks(source) ? this.#expand(path, source) : undefined;
    if (expansion || concernsManagers(path, source))
      this.toInspect.set(path, { fileName: path, text: source, expansion });
    if (!expansion) {
      // The compiler passes on the bytes that decoding has replaced.
      this.#plain.set(path, this.keepsPlain && !source.includes('\uFFFD') ? source : undefined);
      return;
    }
    this.expansions.set(path, expansion);
    for (const [configPath, { options }] of this.projects)
      for (const output of outputsToRestore(expansion, configPath, options))
        this.#origins.set(output, path);
  }

  #expand(path: string, source: string): Expansion | undefined {
    const known = this.earlier?.get(path);
    const options = this.#optionsFor(path);
    const isCurrent = known?.source === source && isDeepStrictEqual(known.options, options);
    return isCurrent ? known : Expansion.of(source, path, options);
  }

  /** One text must serve every project that may hold the file. */
  #optionsFor(path: string): ExpansionOptions {
    const all = [...this.projects.values()].filter(({ fileNames }) => fileNames.length > 0);
    const listing = all.filter((project) => lists(project, path));
    const owners = listing.length > 0 ? listing : all;
    const wanted = owners.map(({ options }) => expansionOptions(options, this.version));
    const [format, ...others] = owners.map(({ options }) => this.#formats.ifModule(path, options));
    return {
      format: others.every((other) => other === format) ? format : undefined,
      shape: 'branchless',
      isNative: true,
      noImplicitAny: wanted.every(({ noImplicitAny }) => noImplicitAny),
      helpersFrom: wanted.every(({ helpersFrom }) => helpersFrom)
        ? wanted[0]?.helpersFrom
        : undefined,
    };
  }
}
