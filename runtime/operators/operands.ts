// Checks the operands of JavaScript's own arithmetic, which would turn a wrong one into a wrong result.
import { describeValue } from '../protocol/arguments.js';
import { isObject } from '../protocol/guards.js';
import type { OperationSymbol, Syntax } from './parse.js';
import { TARGET_KEYS, type Table } from './table.js';

/** The parameter that `node` is, or is an element of. */
function parameterOf(node: Syntax): string | undefined {
  if (node.kind === 'name') return node.text;
  return node.text === '[]' ? parameterOf(node.operands[0]!) : undefined;
}

/** Gives the function that passes or refuses a value of `operand` that is not a number. */
export function checkOf(
  symbol: OperationSymbol,
  operand: Syntax,
  table: Table,
): (value: unknown) => unknown {
  return (value) => {
    const parameter = parameterOf(operand);
    const isText = typeof value === 'string' && parameter !== undefined;
    if (!isText && !isObject(value)) return value;
    const isTarget = TARGET_KEYS.some((key) => table.has(key));
    // As a date does, it stands for a number.
    if (!isText && !isTarget && typeof (value as object).valueOf?.() === 'number') return value;

    const subject = parameter === undefined ? 'an operand' : `the argument ${parameter}`;
    const mend = isText ? `convert it with Number(), or define "${symbol}"` : `define "${symbol}"`;
    throw new TypeError(
      `A function from compile() got ${describeValue(value)} for ${subject} of "${symbol}", ` +
        `which its context leaves to JavaScript's numbers; ${mend} in the context`,
    );
  };
}
