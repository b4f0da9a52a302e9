import { ExpressionError } from './ExpressionError.js';
import { nearest } from './nearest.js';
import { parse, type OperationSymbol, type Syntax } from './parse.js';
import { registered } from './registry.js';
import type { Operator, Table } from './table.js';
import { isName, normalName } from './tokenize.js';

/** A checked expression. It holds none of the user's text, so none can reach generated code. */
export type Term =
  | { readonly kind: 'number'; readonly value: number }
  | { readonly kind: 'parameter'; readonly index: number }
  | { readonly kind: 'native'; readonly symbol: OperationSymbol; readonly operands: Term[] }
  | { readonly kind: 'call'; readonly operator: Operator; readonly operands: Term[] };

function namesOf(parameters: readonly string[]): string[] {
  if (!Array.isArray(parameters)) throw new TypeError('The parameters must be an array of names');
  const names: string[] = [];
  for (const name of parameters) {
    if (!isName(name)) throw new TypeError(`The parameter "${String(name)}" is not a name`);
    if (names.includes(normalName(name)))
      throw new TypeError(`The parameter "${name}" is named twice`);
    names.push(normalName(name));
  }
  return names;
}

/** A bigint for a whole number, written out, that a number would round. */
function valueOf(digits: string): number | bigint {
  const value = Number(digits);
  const isRounded =
    value > Number.MAX_SAFE_INTEGER && /^\d+$/.test(digits) && BigInt(digits) !== BigInt(value);
  return isRounded ? BigInt(digits) : value;
}

const fixed = (value: unknown): Term => ({ kind: 'call', operator: () => value, operands: [] });

/** Parses `expression`, and replaces each name and symbol by what it stands for. */
export function resolve(expression: string, given: readonly string[], table: Table): Term {
  const parameters = namesOf(given);

  function operatorNamed(name: string): Operator | undefined {
    const own = table.get(name);
    if (own) return own;
    const shared = registered().get(name);
    const standIn = table.get('()');
    return shared && standIn ? standIn.bind(undefined, name) : shared;
  }

  function unknown({ kind, text: name, position }: Syntax): ExpressionError {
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

  function literal(digits: string): Term {
    const operator = table.get('numeric literal');
    if (!operator) return { kind: 'number', value: Number(digits) };
    const value = valueOf(digits);
    const operand: Term = typeof value === 'number' ? { kind: 'number', value } : fixed(value);
    return { kind: 'call', operator, operands: [operand] };
  }

  function operation(symbol: OperationSymbol, operands: Term[]): Term {
    const operator = table.get(symbol);
    if (operator) return { kind: 'call', operator, operands };
    // A context with its own subtraction has values that JavaScript's minus would turn into NaN.
    if (symbol === 'unary -' && table.has('-')) return operation('-', [literal('0'), ...operands]);
    return { kind: 'native', symbol, operands };
  }

  function visit(node: Syntax): Term {
    const { kind, text, operands } = node;
    if (kind === 'number') {
      const constant = table.get('numeric constant');
      return constant ? fixed(constant(valueOf(text))) : literal(text);
    }
    if (kind === 'name') {
      const index = parameters.indexOf(text);
      if (index < 0) throw unknown(node);
      return { kind: 'parameter', index };
    }
    if (kind === 'call') {
      const operator = operatorNamed(text);
      if (!operator) throw unknown(node);
      return { kind: 'call', operator, operands: operands.map(visit) };
    }
    // The 0 of x[0] is a place, not a value of the target.
    if (text === '[]' && operands[1]!.kind === 'number') {
      return operation('[]', [
        visit(operands[0]!),
        { kind: 'number', value: Number(operands[1]!.text) },
      ]);
    }
    return operation(text as OperationSymbol, operands.map(visit));
  }

  return visit(parse(expression));
}
