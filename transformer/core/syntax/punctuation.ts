import type { Block, Span } from './block';
import { COMMENT } from './comments';

/** `open` and `close` are the head's parentheses, and `opener` and `closer` the body's delimiters. */
export type Role =
  | 'async'
  | 'with'
  | 'open'
  | 'close'
  | 'extraParenthesis'
  | 'as'
  | 'comma'
  | 'trailingComma'
  | 'opener'
  | 'closer';

/** A keyword, bracket or comma that belongs to a block itself. */
export interface Mark extends Span {
  readonly role: Role;
  readonly text: string;
}

const MARK_OR_COMMENT = new RegExp(String.raw`${COMMENT}|(\bas\b|[(),])`, 'g');

/** The tokens between the parts of a head, each as its text and its place. */
function headTokens(source: string, { keywords, items, body }: Block): [string, number][] {
  const parts = items.flatMap(({ expression, target }) =>
    target ? [expression, target] : [expression],
  );
  return [...parts, body].flatMap(({ start }, index) => {
    const from = (parts[index - 1] ?? keywords).end;
    const matches = [...source.slice(from, start).matchAll(MARK_OR_COMMENT)];
    return matches.flatMap(({ 1: text, index: at }): [string, number][] =>
      text ? [[text, from + at]] : [],
    );
  });
}

/** The tokens of a block that lie outside its expressions, targets and statements, in order. */
export function punctuationOf(source: string, block: Block): Mark[] {
  const { keywords, items, form, body, end } = block;
  const marks: Mark[] = [];
  const add = (role: Role, start: number, length: number): number =>
    marks.push({ role, start, end: start + length, text: source.slice(start, start + length) });

  if (block.async) add('async', keywords.start, 'async'.length);
  add('with', keywords.end - 'with'.length, 'with'.length);
  const tokens = headTokens(source, block);
  const [open, close] = [
    tokens.find(([text]) => text === '('),
    tokens.findLast(([text]) => text === ')'),
  ];
  for (const token of tokens) {
    const [text, start] = token;
    if (text === 'as') add('as', start, text.length);
    else if (text === ',')
      add(start < items.at(-1)!.expression.start ? 'comma' : 'trailingComma', start, 1);
    else add(token === open ? 'open' : token === close ? 'close' : 'extraParenthesis', start, 1);
  }
  if (form !== 'statement') add('opener', body.start - 1, 1);
  // A malformed block may lack it.
  if (form !== 'statement' && end > body.end) add('closer', body.end, 1);
  return marks;
}
