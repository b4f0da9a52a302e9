import { isExpandable } from '../endings';
import type { Syntax } from './block';

/**
 * `with` before a parenthesis or a block comment, or in Python's spelling at the start of a line. Line comments
 * are passed over, since a line of prose in one often ends in that word.
 */
const MAYBE_BLOCK =
  /(?<![.\w$#])with(?:[\s\u0085\u200b]|\/\/.*(?!.))*(?:\(|\/\*)|with(?<=^[ \t]*(?:async |await )?with) +\w/m;

/** A quick test, which errs on the side of yes. */
export function mayHaveBlocks(source: string): boolean {
  return MAYBE_BLOCK.test(source);
}

/** The blocks of a file, or `undefined` if it has none. Most files cost one regular expression. */
export function findBlocks(source: string, fileName: string): Syntax | undefined {
  if (!isExpandable(fileName) || !mayHaveBlocks(source)) return undefined;
  // Loading the parser takes longer than many parses, so it waits until a file needs it.
  const { parse } = require('./parse') as typeof import('./parse');
  const syntax = parse(source, fileName);
  return syntax.blocks.length > 0 || syntax.problems.length > 0 ? syntax : undefined;
}
