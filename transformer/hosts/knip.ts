// `ts-with/knip`: compilers through which knip sees what blocks use.
//
// `knip --fix` cuts the user's file at offsets that it found in a compiler's output. So this is no
// expansion: each block becomes an `if` of the same length, and all other text stays in its place.
import { SOURCE_ENDINGS } from '../core/endings';
import { expandToRun } from '../core/expandToRun';
import type { Block, Span } from '../core/syntax/block';
import { defaultExport } from '../project/defaultExport';

/** `with (a() as x, b) < … >` becomes `if(x=a(),b)      { … }`. */
function asIf(text: string, { start, end, items, form, body }: Block): string {
  const slice = (span: Span): string => text.slice(span.start, span.end);
  const tests = items.map(
    ({ expression, target }) => (target ? `${slice(target)}=` : '') + slice(expression),
  );
  const [open, close] = form === 'statement' ? ['', ''] : ['{', '}'];
  const head = `if(${tests.join(',')})`;
  const before = text.slice(start, body.start - open.length);
  const lostLines = before.split('\n').length - head.split('\n').length;
  const padded = (head + '\n'.repeat(lostLines)).padEnd(before.length);
  return text.slice(0, start) + padded + open + slice(body) + close + text.slice(end);
}

function compile(source: string, path: string): string {
  const blocks = expandToRun(source, path)?.syntax.blocks ?? [];
  // A block in another's head comes later in the list, and must change before that head moves.
  return blocks.reduceRight(asIf, source);
}

export = defaultExport((): Record<string, (source: string, path: string) => string> =>
  Object.fromEntries(SOURCE_ENDINGS.map((ending) => [ending.slice(1), compile])),
);
