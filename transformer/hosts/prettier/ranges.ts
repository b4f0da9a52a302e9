// Prettier formats a range by cutting out the statements that it touches and formatting them as a
// file of their own. This hides from that search the statements that cannot safely stand alone.
import { Lines } from '../../core/syntax/Lines';
import type { BlockNode, Node } from './tree';

/** A node type with a list of statements, which Prettier never cuts out. */
const NOT_A_STATEMENT = 'StaticBlock';

export function limitRanges(source: string, blocks: readonly BlockNode[]): void {
  const lines = new Lines(source);
  for (const block of blocks) {
    const { form, body } = block;
    if (form === 'brace') continue;
    const statements = form === 'angle' ? (body.body as Node[]) : [];
    const [first, last] = body.range.map((offset) => lines.lineOf(offset));
    // On the line of a delimiter, a line break or a semicolon can decide which `>` is the closer.
    const isSetApart = statements.every(
      ({ range }) => lines.lineOf(range[0]) !== first && lines.lineOf(range[1]) !== last,
    );
    block.body = { type: NOT_A_STATEMENT, range: body.range, body: isSetApart ? statements : [] };

    const restOfLine = source.slice(body.range[1], lines.starts[last! + 1]);
    if (form === 'angle' && !/^[\s;]*(?:\/\/|$)/.test(restOfLine)) {
      Object.assign(block, { type: NOT_A_STATEMENT, body: [] });
    }
  }
}
