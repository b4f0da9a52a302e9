import type { Expansion } from '../expansion/Expansion';
import type { Span } from '../syntax/block';
import { lastAtMost } from '../syntax/Lines';
import { punctuationOf } from '../syntax/punctuation';
import { applyEdits, expandAlike, type Edit } from './edits';
import { SAME_SPACING, standIn } from './standIn';

/** A file's stand-in for an editor, and the way back from what a tool says about its layout. */
export class LayoutMap {
  readonly text: string;
  /** Each `with` and its `async`, which are several tokens in `text`. */
  readonly #keywords: readonly Span[];
  readonly #starts: number[];

  constructor(readonly expansion: Expansion) {
    const { source, syntax } = expansion;
    this.text = standIn(source, syntax.blocks, SAME_SPACING);
    this.#keywords = syntax.blocks
      .flatMap((block) => punctuationOf(source, block))
      .filter(({ role }) => role === 'async' || role === 'with');
    this.#starts = this.#keywords.map(({ start }) => start);
  }

  /** The keyword that holds the character at `position`. */
  keywordAt(position: number): Span | undefined {
    const keyword = this.#keywords[lastAtMost(this.#starts, position)];
    return keyword && position < keyword.end ? keyword : undefined;
  }

  /** `span`, widened so that it splits no keyword. */
  whole({ start, end }: Span): Span {
    return {
      start: this.keywordAt(start)?.start ?? start,
      end: this.keywordAt(end - 1)?.end ?? end,
    };
  }

  /** The formatter's edits, unless a block is malformed or they would move the end of one. */
  formatting(edits: readonly Edit[]): Edit[] {
    const { source, problems } = this.expansion;
    if (problems.length > 0) return [];
    const kept = edits.filter(({ start }) => (this.keywordAt(start)?.start ?? start) === start);
    return kept.length > 0 && expandAlike(source, applyEdits(source, kept), this.expansion)
      ? kept
      : [];
  }
}
