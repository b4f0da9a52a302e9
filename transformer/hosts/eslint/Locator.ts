import type { Expansion } from '../../core/expansion/Expansion';
import { Origin } from '../../core/expansion/PositionMap';
import type { Span } from '../../core/syntax/block';
import { lastAtMost } from '../../core/syntax/Lines';
import { punctuationOf } from '../../core/syntax/punctuation';
import type { Located, Position, Token } from './estree';

const KEYWORD_TYPES: Record<string, string | undefined> = {
  with: 'Keyword',
  async: 'Identifier',
  as: 'Identifier',
};

/** Rules take it for granted that a `BlockStatement` has braces, and some crash if it has none. */
const BRACES: Record<string, string | undefined> = { '<': '{', '>': '}' };

/** Moves nodes, tokens and comments from their places in the expansion to the user's text. */
export class Locator {
  /** Every token of the user's text. */
  readonly tokens: Token[];
  readonly #moved = new Set<Located>();

  constructor(
    private readonly expansion: Expansion,
    expandedTokens: readonly Token[],
  ) {
    const { source, syntax } = expansion;
    const punctuation = syntax.blocks
      .flatMap((block) => punctuationOf(source, block))
      .map((mark) => ({
        type: KEYWORD_TYPES[mark.text] ?? 'Punctuator',
        value: BRACES[mark.text] ?? mark.text,
        ...this.at(mark),
      }));
    this.tokens = [...this.keepUsers(expandedTokens), ...punctuation].sort(
      (a, b) => a.range[0] - b.range[0],
    );
  }

  /** Whether the user wrote the character at `offset` of the expansion. */
  isUsers(offset: number): boolean {
    return this.expansion.positions.segmentAt(offset).origin === Origin.Copy;
  }

  at({ start, end }: Span): Located {
    return { range: [start, end], loc: { start: this.#position(start), end: this.#position(end) } };
  }

  #position(offset: number): Position {
    const { line, column } = this.expansion.sourceLines.locationOf(offset);
    return { line: line + 1, column };
  }

  keepUsers(tokens: readonly Token[]): Token[] {
    return tokens.filter(({ range }) => this.isUsers(range[0])).map((token) => this.move(token));
  }

  move<T extends Located>(node: T): T {
    // A shorthand's key and value may be one node.
    if (this.#moved.has(node)) return node;
    this.#moved.add(node);
    const { code, positions } = this.expansion;
    const [start, end] = node.range;
    const span = positions.toSource({ start, end });
    if (code[end - 1] !== ';' || this.isUsers(end - 1)) return Object.assign(node, this.at(span));

    // The expansion ends a bodiless declaration before a block with a semicolon of its own.
    const starts = this.tokens.map(({ range }) => range[0]);
    const blockStart = positions.segmentAt(end - 1).source.start;
    const last = this.tokens[lastAtMost(starts, blockStart - 1)]!;
    return Object.assign(node, this.at({ start: span.start, end: last.range[1] }));
  }
}
