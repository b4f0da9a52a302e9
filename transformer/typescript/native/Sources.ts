import { createHash } from 'node:crypto';
import { isDeepStrictEqual } from 'node:util';
import { isExpandable } from '../../core/endings';
import { Expansion } from '../../core/expansion/Expansion';
import type { ExpansionOptions } from '../../core/expansion/options';
import { readText, warnOfEncoding } from '../../project/files';
import { mayHaveBlocks } from '../../core/syntax/findBlocks';
import { expansionOptions } from '../../project/pluginEntry';
import type { Projects } from '../builds/projects';

// These follow an expansion that has an error which the compiler cannot see. With one of its own,
// it obeys `noEmitOnError` and does not record the build as good. A syntax error also holds back
// type errors.
const SYNTAX_ERROR = '\n)';
const TYPE_ERROR = '\ntype _with_Failed<T extends never = 0> = T;';

/**
 * Heads that are laid out differently can have one expansion, and the compiler would then keep the
 * old source map. So a hash of the source follows it, in the only text that leaves no trace.
 */
function blanksFor(source: string): string {
  const bits = createHash('sha256').update(source).digest().readUIntBE(0, 6).toString(2);
  return `\n${bits.replaceAll('0', ' ').replaceAll('1', '\t')}`;
}

/** The source files that the compiler has read since a build began. */
export class Sources {
  readonly expansions = new Map<string, Expansion>();
  /** Set this between reading the configuration and building. */
  projects: Projects = new Map();
  /** The files in which a warning is an error. */
  readonly failing = new Set<string | undefined>();
  /** The files without blocks. Those without a text are left to the compiler. */
  readonly #plain = new Map<string, string | undefined>();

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
    if (!expansion) return this.#plain.get(path);
    const { code, problems, source } = expansion;
    const error = problems.length > 0 ? SYNTAX_ERROR : this.failing.has(path) ? TYPE_ERROR : '';
    return code + error + blanksFor(source);
  }

  #sourceOf(path: string): string | undefined {
    return this.expansions.get(path)?.source ?? this.#plain.get(path);
  }

  hasChanged(path: string): boolean {
    const source = this.#sourceOf(path);
    return source === undefined || source !== readText(path);
  }

  /** Reads a file again. Gives whether its text was kept before, and is now. */
  refresh(path: string): boolean {
    if (this.#sourceOf(path) === undefined) return false;
    for (const known of [this.expansions, this.#plain, this.failing]) known.delete(path);
    return this.read(path) !== undefined;
  }

  #load(path: string): void {
    if (!isExpandable(path)) return;
    let source: string;
    try {
      source = readText(path);
    } catch {
      // The compiler fails too, and reports it with the reason why it wanted the file.
      return;
    }
    warnOfEncoding(path, source);
    const expansion = mayHaveBlocks(source) ? this.#expand(path, source) : undefined;
    if (expansion) this.expansions.set(path, expansion);
    // The compiler passes on the bytes that decoding has replaced.
    else this.#plain.set(path, this.keepsPlain && !source.includes('\uFFFD') ? source : undefined);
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
    const owners = all.filter(({ fileNames }) => fileNames.includes(path));
    const wanted = (owners.length > 0 ? owners : all).map(({ options }) =>
      expansionOptions(options, this.version),
    );
    return {
      dialect: 'typed',
      noImplicitAny: wanted.every(({ noImplicitAny }) => noImplicitAny),
      helpersFrom: wanted.every(({ helpersFrom }) => helpersFrom)
        ? wanted[0]?.helpersFrom
        : undefined,
    };
  }
}
