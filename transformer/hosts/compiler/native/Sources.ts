import { Expansion } from '../../../expansion/Expansion';
import { readText } from '../../../files';
import { isExpandable } from '../../../syntax/findBlocks';

/**
 * Follows the expansion of a malformed block. With a syntax error of its own to see, the compiler
 * holds back type errors, obeys `noEmitOnError`, and does not record the build as good.
 */
const SYNTAX_ERROR = '\n)';

/** The files with blocks that the compiler has read in one pass. */
export class Sources {
  readonly expansions = new Map<string, Expansion>();

  /** @param earlier The expansions of the last pass of a watch. */
  constructor(private readonly earlier?: ReadonlyMap<string, Expansion>) {}

  /** The text for the compiler, or `undefined` if it should read the file itself. */
  read(path: string): string | undefined {
    const expansion = this.expansions.get(path) ?? this.#expand(path);
    if (!expansion) return undefined;
    this.expansions.set(path, expansion);
    return expansion.problems.length > 0 ? expansion.code + SYNTAX_ERROR : expansion.code;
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
    const known = this.earlier?.get(path);
    return known?.source === source ? known : Expansion.of(source, path, { dialect: 'typed' });
  }
}
