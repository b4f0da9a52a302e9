// While a block is malformed, some of the names in and around it are hidden from the compiler. An
// edit that rests on knowing every use of a name would then damage the code.
import { isExpandable } from '../endings';
import type { Expansion } from '../expansion/Expansion';
import type { Syntax } from '../syntax/block';
import { Lines } from '../syntax/Lines';

/** `with` where a statement can begin, whatever follows it. */
const BEGUN = /(?:^|[;:{})>/]|\b(?:else|do|async|await))(?<!\/\/)[ \t]*with(?![\w$])/m;

/**
 * A `with` that has no parenthesis yet gives its file no expansion. TypeScript then takes the next
 * statement for its body, and does not look into it.
 */
function begunBlocks(text: string, fileName: string): Syntax | undefined {
  if (!isExpandable(fileName) || !BEGUN.test(text)) return undefined;
  // Loading the parser takes longer than many parses, so it waits until a file needs it.
  const { parse } = require('../syntax/parse') as typeof import('../syntax/parse');
  const syntax = parse(text, fileName);
  return syntax.blocks.length > 0 ? syntax : undefined;
}

/**
 * Why such an edit is declined, if this file is a reason. Any syntax error counts in a file with
 * blocks, since where they end is then a guess.
 *
 * @param text The user's. It is not needed where there is an expansion.
 */
export function whyUnreadable(
  fileName: string,
  text: string,
  expansion: Expansion | undefined,
): string | undefined {
  const syntax = expansion?.syntax ?? begunBlocks(text, fileName);
  const fault = syntax?.problems[0] ?? syntax?.errors[0];
  if (!fault) return undefined;
  const { line } = (expansion?.sourceLines ?? new Lines(text)).locationOf(fault.start);
  return (
    'A with-block cannot be read, so this edit could miss the names that it uses. ' +
    `First fix the syntax error at ${fileName}:${line + 1}.`
  );
}
