// What a number in an expression becomes.
import { ExpressionError } from './ExpressionError.js';
import type { Syntax } from './parse.js';
import type { Term } from './Term.js';
import type { Operator, Table } from './table.js';

const fixed = (value: unknown): Term => ({ kind: 'call', operator: () => value, operands: [] });

/** The exact value of a number's text, if that is whole and within the range of a `number`. */
function wholeValue(text: string): bigint | undefined {
  const size = Number(text);
  if (size < 1 || size === Infinity) return undefined;
  const [mantissa = '', exponent = '0'] = text.split(/e/i);
  const [whole = '', fraction = ''] = mantissa.split('.');
  const digits = BigInt(whole + fraction);
  const shift = BigInt(exponent) - BigInt(fraction.length);
  if (shift >= 0n) return digits * 10n ** shift;
  return digits % 10n ** -shift === 0n ? digits / 10n ** -shift : undefined;
}

/** Calls an operator that takes a number, so that no whole number is rounded on its way to a bigint. */
function withValueOf(text: string, operator: Operator): (() => unknown) | undefined {
  const value = Number(text);
  const exact = value > Number.MAX_SAFE_INTEGER ? wholeValue(text) : undefined;
  if (exact === undefined || exact === BigInt(value)) return undefined;
  if (/^\d+$/.test(text)) return () => operator(exact);
  // To a target of floats, 1e23 is a float like any other.
  return () => {
    const result = operator(value);
    return typeof result === 'bigint' ? operator(exact) : result;
  };
}

function exactly(
  { text, position }: Pick<Syntax, 'text' | 'position'>,
  operator: Operator,
  expression: string,
): unknown {
  // `BigInt` takes 1e23 only when it is written out.
  const spellings = new Set([text, wholeValue(text)?.toString() ?? text]);
  let cause: unknown;
  for (const spelling of spellings) {
    try {
      return operator(spelling);
    } catch (error) {
      cause ??= error;
    }
  }
  const reason = cause instanceof Error ? cause.message : undefined;
  const refusal = new ExpressionError(
    `The operator "exact literal" refuses ${text}`,
    expression,
    position,
    reason,
  );
  throw Object.assign(refusal, { cause });
}

/** The number as it is, for a place where no operator is asked. */
export function plainNumber(
  { text, position }: Pick<Syntax, 'text' | 'position'>,
  expression: string,
): Term {
  const value = Number(text);
  if (value === Infinity) throw new ExpressionError('Number too large', expression, position);
  return { kind: 'number', value };
}

export function literal(
  node: Pick<Syntax, 'text' | 'position'>,
  table: Table,
  expression: string,
): Term {
  const exact = table.get('exact literal');
  if (exact) return fixed(exactly(node, exact, expression));

  const number = plainNumber(node, expression);
  const constant = table.get('numeric constant');
  const operator = constant ?? table.get('numeric literal');
  if (!operator) return number;
  const unrounded = withValueOf(node.text, operator);
  if (constant) return fixed(unrounded ? unrounded() : constant(Number(node.text)));
  return unrounded
    ? { kind: 'call', operator: unrounded, operands: [] }
    : { kind: 'call', operator, operands: [number] };
}
