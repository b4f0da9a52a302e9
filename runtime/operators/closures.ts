import { ARITHMETIC } from './arithmetic.js';
import type { OperationSymbol } from './parse.js';
import type { Term } from './resolve.js';
import type { Operator } from './table.js';

type Evaluate = (args: readonly unknown[]) => unknown;

function native(symbol: OperationSymbol): Operator {
  if (symbol === 'unary -') return (a: number) => -a;
  // The plus makes the key a number, so that no argument can name a property.
  return symbol === '[]' ? (a: unknown[], i: number) => a[+i] : ARITHMETIC[symbol];
}

function evaluator(term: Term): Evaluate {
  if (term.kind === 'number') return () => term.value;
  if (term.kind === 'parameter') return (args) => args[term.index];
  const operator = term.kind === 'call' ? term.operator : native(term.symbol);
  const operands = term.operands.map(evaluator);
  const [a, b] = operands;
  if (operands.length === 1) return (args) => operator(a!(args));
  if (operands.length === 2) return (args) => operator(a!(args), b!(args));
  return (args) => operator(...operands.map((operand) => operand(args)));
}

/** Compiles `term` without generating code. Slower than `generate`, with the same results. */
export function closures(term: Term): Operator {
  const evaluate = evaluator(term);
  return (...args) => evaluate(args);
}
