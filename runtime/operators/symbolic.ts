import { operators, type OperatorContext } from './OperatorContext.js';
import { Precedence } from './parse.js';

// A number comes first so that the sign in 1e-7 is not taken for an operator.
const PIECE = /[\d.]+e[+-]\d+|\*\*|[\p{ID_Continue}$.]+|\S/gu;

/** How tightly the loosest operator outside the brackets of `text` binds. */
function precedenceOf(text: string): number {
  let loosest: number = Precedence.atom;
  let depth = 0;
  let afterOperand = false;
  for (const piece of text.match(PIECE) ?? []) {
    let found: number = Precedence.atom;
    if (piece === '(' || piece === '[') depth++;
    else if (piece === ')' || piece === ']') depth--;
    else if (piece === '**') found = Precedence.power;
    else if ('*/%'.includes(piece)) found = Precedence.product;
    else if ('+-'.includes(piece)) found = afterOperand ? Precedence.sum : Precedence.negation;
    afterOperand = found === Precedence.atom;
    if (depth === 0) loosest = Math.min(loosest, found);
  }
  return loosest;
}

const show = (value: unknown): string =>
  Array.isArray(value) ? `[${value.map(show).join(', ')}]` : String(value);

/** The text of `value`, in parentheses unless it binds at least as tightly as `minimum`. */
function operand(value: unknown, minimum: number): string {
  const text = show(value);
  return minimum === Precedence.sum || precedenceOf(text) >= minimum ? text : `(${text})`;
}

const infix =
  (symbol: string, left: number, right: number) =>
  (a: unknown, b: unknown): string =>
    `${operand(a, left)} ${symbol} ${operand(b, right)}`;

function index(target: unknown, place: unknown): string {
  const element: unknown = Array.isArray(target) ? target[Number(place)] : undefined;
  // A row stays an array, so that it can be indexed in its turn.
  if (element !== undefined) return Array.isArray(element) ? (element as never) : show(element);
  return `${operand(target, Precedence.atom)}[${show(place)}]`;
}

function create(): OperatorContext<string> {
  return operators<string>({
    '+': infix('+', Precedence.sum, Precedence.product),
    '-': infix('-', Precedence.sum, Precedence.product),
    '*': infix('*', Precedence.product, Precedence.negation),
    '/': infix('/', Precedence.product, Precedence.negation),
    '%': infix('%', Precedence.product, Precedence.negation),
    '**': infix('**', Precedence.atom, Precedence.negation),
    'unary -': (a: unknown) => `-${operand(a, Precedence.power)}`,
    '[]': index,
    '()': (name: string, ...args: unknown[]) => `${name}(${args.map(show).join(', ')})`,
    'numeric literal': String,
  });
}

/** Builds the text of an expression from the text of its arguments, with the brackets it needs. */
export const symbolic: OperatorContext<string> = /* @__PURE__ */ create();
