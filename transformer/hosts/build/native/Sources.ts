import { isDeepStrictEqual } from 'node:util';
import { Expansion, type ExpansionOptions } from '../../../expansion/Expansion';
import { readText, warnOfEncoding } from '../../../files';
import { isExpandable, mayHaveBlocks } from '../../../syntax/findBlocks';
import { expansionOptions } from '../../pluginEntry';
import type { Projects } from '../projects';

// These follow an expansion that has an error which the compiler cannot see. With one of its own,
// it obeys `noEmitOnError` and does not record the build as good. A syntax error also holds back
// type errors.
const SYNTAX_ERROR = '\n)';
const TYPE_ERROR = '\ntype _with_Failed<T extends never = 0> = T;';

/** The files with blocks that the compiler has read in one pass. */
export class Sources {
  readonly expansions = new Map<string, Expansion>();
  /** Set this between reading the configuration and building. */
  projects: Projects = new Map();
  /** The files in which a warning is an error. */
  readonly failing = new Set<string | undefined>();
  readonly #plain = new Set<string>();

  /** @param earlier The expansions of the last pass of a watch. */
  constructor(
    private readonly version: string,
    private readonly earlier?: ReadonlyMap<string, Expansion>,
  ) {}

  /** The text for the compiler, or `undefined` if it should read the file itself. */
  read(path: string): string | undefined {
    if (this.#plain.has(path)) return undefined;
    const expansion = this.expansions.get(path) ?? this.#expand(path);
    if (!expansion) return void this.#plain.add(path);
    this.expansions.set(path, expansion);
    if (expansion.problems.length > 0) return expansion.code + SYNTAX_ERROR;
    return this.failing.has(path) ? expansion.code + TYPE_ERROR : expansion.code;
  }

  #expand(path: string): Expansion | undefined {
    if (!isExpandable(path)) return undefined;
    let source: string;
    try {
      source = readText(path);
    } catch {
      // The compiler fails too, and reports it with the reason why it wanted the file.
      return undefined;
    }
    warnOfEncoding(path, source);
    if (!mayHaveBlocks(source)) return undefined;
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
