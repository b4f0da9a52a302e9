import type { Block, Span } from './block';

/** A keyword, bracket or comma that belongs to a block itself. */
export interface Mark extends Span {
  readonly text: string;
}

const MARK_OR_COMMENT = /\/\/.*|\/\*[^]*?\*\/|(async|with|as|[(),<>{}])/g;

/** The tokens of a well-formed block that lie outside its expressions, targets and statements. */
export function punctuationOf(source: string, block: Block): Mark[] {
  const parts = block.items.flatMap(({ expression, target }) =>
    target ? [expression, target] : [expression],
  );
  const marks: Mark[] = [];
  let from = block.start;
  for (const part of [...parts, block.body, { start: block.end, end: block.end }]) {
    for (const { 1: text, index } of source.slice(from, part.start).matchAll(MARK_OR_COMMENT)) {
      if (text) marks.push({ text, start: from + index, end: from + index + text.length });
    }
    from = part.end;
  }
  return marks;
}
