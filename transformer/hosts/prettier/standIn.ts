import type { Block } from '../../syntax/block';
import { punctuationOf } from '../../syntax/punctuation';

const ELSE = /(?:\s|\/\/.*(?!.)|\/\*(?:[^*]|\*(?!\/))*\*\/)*else(?![\p{ID_Continue}$])/uy;

/** A `with` would continue an import that has no semicolon, and an `if` would take an `else`. */
function keywordFor(source: string, block: Block): string {
  ELSE.lastIndex = block.end;
  return ELSE.test(source) ? 'with' : 'if';
}

/**
 * Ordinary TypeScript in which all of the user's code and comments keep their offsets:
 * `async with (a as x, b,) < … >` becomes `if         (a ,  x, b ) { … }`.
 */
export function standIn(source: string, blocks: readonly Block[]): string {
  const units = source.split('');
  for (const block of blocks) {
    const marks = punctuationOf(source, block);
    const opening = marks.find(({ text }) => text === '(');
    const closing = marks.findLast(({ text }) => text === ')');
    const lastItem = block.items.at(-1)!.expression;
    for (const mark of marks) {
      const { text, start, end } = mark;
      let replacement = '';
      if (start === block.start) replacement = keywordFor(source, block);
      else if (mark === opening || mark === closing) replacement = text;
      else if (text === 'as' || (text === ',' && start < lastItem.start)) replacement = ',';
      else if (start >= closing!.end) replacement = start < block.body.start ? '{' : '}';
      for (let i = start; i < end; i++) units[i] = replacement[i - start] ?? ' ';
    }
  }
  return units.join('');
}
