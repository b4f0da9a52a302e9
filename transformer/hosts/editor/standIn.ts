// Formatting, folding and their kin are about the text as it is written, not about what it means.
// They get a stand-in: ordinary TypeScript with the same shape, and every character in its place.
//
//   async with (a() as x, b,) < ... >
//   asyn: w:if (a() in x, b!) { ... }
import type ts from 'typescript';
import type { Expansion } from '../../expansion/Expansion';
import type { Block, Span } from '../../syntax/block';
import { applyChanges } from './edits';

export interface StandIn {
  readonly text: string;
  /** Each `with` and its `async`, which are several tokens in `text`. */
  readonly keywords: readonly Span[];
}

const COMMENT_OR_TOKEN = /\/\/.*|\/\*[^]*?\*\/|\bas\b|,/g;

function replace(start: number, newText: string): ts.TextChange {
  return { span: { start, length: newText.length }, newText };
}

function replaceIn(
  source: string,
  { start, end }: Span,
  token: string,
  by: string,
): ts.TextChange[] {
  const matches = [...source.slice(start, end).matchAll(COMMENT_OR_TOKEN)];
  return matches.filter(([text]) => text === token).map(({ index }) => replace(start + index, by));
}

function keywordsOf({ async, keywords }: Block): ts.TextChange[] {
  const own = replace(keywords.end - 'with'.length, 'w:if');
  return async ? [replace(keywords.start, 'asyn:'), own] : [own];
}

function punctuationOf({ items, form, body, end }: Block, source: string): ts.TextChange[] {
  const changes = items.flatMap(({ expression, target }) =>
    target ? replaceIn(source, { start: expression.end, end: target.start }, 'as', 'in') : [],
  );
  const last = items.at(-1)!;
  const tail = { start: (last.target ?? last.expression).end, end: body.start };
  changes.push(...replaceIn(source, tail, ',', '!'));
  if (form !== 'angle') return changes;
  changes.push(replace(body.start - 1, '{'));
  if (end > body.end) changes.push(replace(body.end, '}'));
  return changes;
}

export function standInFor(expansion: Expansion): StandIn {
  const { blocks } = expansion.syntax;
  const keywords = blocks.flatMap(keywordsOf);
  const punctuation = blocks.flatMap((block) => punctuationOf(block, expansion.source));
  return {
    text: applyChanges(expansion.source, [...keywords, ...punctuation]),
    keywords: keywords.map(({ span }) => ({ start: span.start, end: span.start + span.length })),
  };
}
