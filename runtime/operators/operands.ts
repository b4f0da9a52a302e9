// Checks the operands of JavaScript's own operations, which would turn a wrong one into a wrong result.
import { describeValue } from '../protocol/arguments.js';
import { isObject } from '../protocol/guards.js';
import { isChoice, type Syntax } from './parse.js';
import { TARGET_KEYS, type Table } from './table.js';

/** Refuses a value that is not a number, or gives what to compute with. */
type Check = (value: unknown) => unknown;

/** The nodes whose value `node` may have: itself, or the operands that it chooses from. */
function sourcesOf(node: Syntax): Syntax[] {
  const { text, operands } = node;
  return isChoice(text) ? operands.slice(text === '?:' ? 1 : 0).flatMap(sourcesOf) : [node];
}

/** The parameters that the value of `node` may be, or may be an element of. */
function parametersOf(node: Syntax): string[] {
  return sourcesOf(node).flatMap(({ kind, text, operands }) => {
    if (kind === 'name') return [text];
    return text === '[]' ? parametersOf(operands[0]!) : [];
  });
}

function refusal(value: unknown, symbol: string, operand: Syntax, advice: string): TypeError {
  const names = [...new Set(parametersOf(operand))].join(' or ');
  const subject = names ? `the argument ${names}` : 'an operand';
  // Text that an operator made may be a decimal, which Number() would round.
  const convert = names && typeof value === 'string' ? 'convert it with Number(), or ' : '';
  return new TypeError(
    `A function from compile() got ${describeValue(value)} for ${subject} of "${symbol}", ` +
      `which its context leaves to JavaScript's numbers; ${convert}${advice}`,
  );
}

/** Whether `node` may be an element, which is `undefined` if its index is out of range. */
const mayBeElement = (node: Syntax): boolean => sourcesOf(node).some(({ text }) => text === '[]');

/** For an operand of arithmetic. It refuses what JavaScript would make text or NaN of. */
export function checkOf(symbol: string, operand: Syntax, table: Table): Check {
  const define = `define "${symbol}" in the context`;
  return (value) => {
    if (value === undefined && !mayBeElement(operand))
      throw refusal(value, symbol, operand, 'give it a number');
    if (typeof value === 'string') {
      const isMadeNumeral = parametersOf(operand).length === 0 && !Number.isNaN(Number(value));
      if (symbol === '+' || !isMadeNumeral) throw refusal(value, symbol, operand, define);
    }
    if (!isObject(value)) return value;
    // As a date does, it may stand for a number. JavaScript's + would take a date's text.
    const number: unknown = TARGET_KEYS.some((key) => table.has(key)) ? value : value.valueOf?.();
    if (typeof number === 'number' && !Number.isNaN(number)) return number;
    throw refusal(value, symbol, operand, typeof number === 'number' ? 'give it a number' : define);
  };
}

// By tag, since a date from another realm fails instanceof.
const isDate = (value: unknown): boolean =>
  Object.prototype.toString.call(value) === '[object Date]';

/**
 * For an operand of a comparison. It is stricter than arithmetic, because the answer would show no
 * sign that a decimal was rounded, that text was sorted or that a value was missing.
 */
export function comparandCheckOf(symbol: string, operand: Syntax): Check {
  return (value) => {
    if (typeof value === 'bigint' || typeof value === 'boolean' || isDate(value)) return value;
    const isMissing = value === undefined || value === null;
    const advice = isMissing ? 'give it a number' : `define "${symbol}" in the context`;
    throw refusal(value, symbol, operand, advice);
  };
}

/** To JavaScript, "0" and a decimal zero are true. */
const hasTruth = (value: unknown): boolean => typeof value !== 'string' && !isObject(value);

/** For a condition, in a context without `'is true'`. */
export function conditionCheckOf(symbol: string, operand: Syntax): Check {
  return (value) => {
    if (hasTruth(value)) return value;
    throw refusal(value, symbol, operand, `define "${symbol}" or "is true" in the context`);
  };
}

/** The context's own way to tell whether a condition is true, if it has one. */
export function truthOf(table: Table): ((condition: unknown) => boolean) | undefined {
  const isTrue = table.get('is true');
  if (!isTrue) return undefined;
  return (condition) => {
    const answer = typeof condition === 'boolean' ? condition : isTrue(condition);
    if (typeof answer === 'boolean') return answer;
    throw new TypeError(
      `The operator "is true" must return a boolean, not ${describeValue(answer)}`,
    );
  };
}
