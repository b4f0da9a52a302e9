import type { OperationSymbol } from './parse.js';
import type { Term } from './Term.js';

export type Evaluate = (args: readonly unknown[]) => unknown;

type Operand = (args: readonly unknown[]) => number;

/** A closure for each symbol, so that none needs a second call. */
function native(symbol: OperationSymbol, a: Operand, b: Operand): Evaluate {
  switch (symbol) {
    case '+':
      return (args) => a(args) + b(args);
    case '-':
      return (args) => a(args) - b(args);
    case '*':
      return (args) => a(args) * b(args);
    case '/':
      return (args) => a(args) / b(args);
    case '%':
      return (args) => a(args) % b(args);
    case '**':
      return (args) => a(args) ** b(args);
    case 'unary -':
      return (args) => -a(args);
    case '[]':
      // The plus makes the key a number, so that no argument can name a property.
      return (args) => (a(args) as unknown as unknown[])[+b(args)];
  }
}

/** Compiles `term` without generating code: at once, to something slower, with the same results. */
export function closures(term: Term): Evaluate {
  if (term.kind === 'number') return () => term.value;
  if (term.kind === 'parameter') return (args) => args[term.index];
  const operands = term.operands.map(closures) as Operand[];
  const [a, b] = [operands[0]!, operands[1]!];
  if (term.kind === 'native') return native(term.symbol, a, b);
  if (term.kind === 'checked') {
    return (args) => {
      const value: unknown = a(args);
      return typeof value === 'number' ? value : term.check(value);
    };
  }
  const { operator } = term;
  if (operands.length === 1) return (args) => operator(a(args));
  if (operands.length === 2) return (args) => operator(a(args), b(args));
  return (args) => operator(...operands.map((operand) => operand(args)));
}
