import { ExpressionError } from './ExpressionError.js';
import { nearest } from './nearest.js';
import { parse, type OperationSymbol, type Syntax } from './parse.js';
import { registered } from './registry.js';
import type { Operator, Table } from './table.js';
import { isName } from './tokenize.js';

/** A checked expression. It holds none of the user's text, so none can reach generated code. */
export type Term =
  | { readonly kind: 'number'; readonly value: number }
  | { readonly kind: 'parameter'; readonly index: number }
  | { readonly kind: 'native'; readonly symbol: OperationSymbol; readonly operands: Term[] }
  | { readonly kind: 'call'; readonly operator: Operator; readonly operands: Term[] };

function checkParameters(parameters: readonly string[]): void {
  if (!Array.isArray(parameters)) throw new TypeError('The parameters must be an array of names');
  const seen = new Set<string>();
  for (const name of parameters) {
    if (!isName(name)) throw new TypeError(`The parameter "${String(name)}" is not a name`);
    if (seen.has(name)) throw new TypeError(`The parameter "${name}" is named twice`);
    seen.add(name);
  }
}

/** Parses `expression`, and replaces each name and symbol by what it stands for. */
export function resolve(expression: string, parameters: readonly string[], table: Table): Term {
  checkParameters(parameters);

  function operatorNamed(name: string): Operator | undefined {
    const own = table.get(name);
    if (own) return own;
    const shared = registered().get(name);
    const standIn = table.get('()');
    return shared && standIn ? standIn.bind(undefined, name) : shared;
  }

  function unknown({ kind, name, position }: Syntax & { name: string }): ExpressionError {
    const error = (problem: string, hint?: string): ExpressionError =>
      new ExpressionError(problem, expression, position, hint);
    if (parameters.includes(name)) return error(`The parameter "${name}" cannot be called`);
    if (operatorNamed(name))
      return error(`The operator "${name}" is not called`, `write ${name}(...)`);
    const callable = [...table.keys(), ...registered().keys()].filter(isName);
    const known = kind === 'call' ? [...callable, ...parameters] : [...parameters, ...callable];
    const closest = nearest(name, known);
    return error(`Unknown name "${name}"`, closest && `the nearest known name is "${closest}"`);
  }

  function literal(value: number): Term {
    const plain: Term = { kind: 'number', value };
    const operator = table.get('numeric literal');
    return operator ? { kind: 'call', operator, operands: [plain] } : plain;
  }

  function operation(symbol: OperationSymbol, operands: Term[]): Term {
    const operator = table.get(symbol);
    if (operator) return { kind: 'call', operator, operands };
    // A context with its own subtraction has values that JavaScript's minus would turn into NaN.
    if (symbol === 'unary -' && table.has('-')) return operation('-', [literal(0), ...operands]);
    return { kind: 'native', symbol, operands };
  }

  function visit(node: Syntax): Term {
    if (node.kind === 'number') return literal(node.value);
    if (node.kind === 'name') {
      const index = parameters.indexOf(node.name);
      if (index < 0) throw unknown(node);
      return { kind: 'parameter', index };
    }
    if (node.kind === 'call') {
      const operator = operatorNamed(node.name);
      if (!operator) throw unknown(node);
      return { kind: 'call', operator, operands: node.operands.map(visit) };
    }
    const [target, index] = node.operands;
    // The 0 of x[0] is a place, not a value of the target.
    if (node.symbol === '[]' && index?.kind === 'number') {
      return operation('[]', [visit(target!), { kind: 'number', value: index.value }]);
    }
    return operation(node.symbol, node.operands.map(visit));
  }

  return visit(parse(expression));
}
