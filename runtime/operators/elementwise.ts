import { fuse } from './fuse.js';
import { contextOf, type OperatorContext } from './OperatorContext.js';
import type { BinarySymbol } from './parse.js';
import type { Term } from './resolve.js';
import { REWRITE, type Operator, type Table } from './table.js';

/** A number, or an array or typed array of them, nested to any depth. */
export type Elements = number | ArrayLike<Elements>;

const ARITHMETIC: Readonly<Record<BinarySymbol, (a: number, b: number) => number>> = {
  '+': (a, b) => a + b,
  '-': (a, b) => a - b,
  '*': (a, b) => a * b,
  '/': (a, b) => a / b,
  '%': (a, b) => a % b,
  '**': (a, b) => a ** b,
};

const isTyped = (value: unknown): boolean => ArrayBuffer.isView(value) && 'length' in value;

// By tag, since an array from another realm fails instanceof.
const fitsFloat32 = (value: Elements): boolean =>
  typeof value === 'number' || Reflect.get(value, Symbol.toStringTag) === 'Float32Array';

/** The length of an array; `undefined` for a number, which goes with any length. */
function lengthOf(value: Elements, symbol: string): number | undefined {
  if (typeof value === 'number') return undefined;
  if (Array.isArray(value) || isTyped(value)) return value.length;
  throw new TypeError(`Element-wise ${symbol} takes numbers and arrays, not ${typeof value}`);
}

/** Integer arrays give a `Float64Array`, so that a quotient is not cut and a sum does not wrap. */
function resultFor(a: Elements, b: Elements, length: number): { [index: number]: Elements } {
  const holdsArrays = (value: Elements): boolean =>
    Array.isArray(value) && value.some((element) => typeof element !== 'number');
  if (!(isTyped(a) || isTyped(b)) || holdsArrays(a) || holdsArrays(b)) return [];
  return fitsFloat32(a) && fitsFloat32(b) ? new Float32Array(length) : new Float64Array(length);
}

function broadcast(symbol: BinarySymbol): (a: Elements, b: Elements) => Elements {
  const scalar = ARITHMETIC[symbol];
  return function apply(a, b): Elements {
    if (typeof a === 'number' && typeof b === 'number') return scalar(a, b);
    const left = lengthOf(a, symbol);
    const right = lengthOf(b, symbol);
    const length = (left ?? right)!;
    if (length !== (right ?? length)) {
      throw new RangeError(`Element-wise ${symbol} got arrays of lengths ${left} and ${right}`);
    }
    const result = resultFor(a, b, length);
    for (let i = 0; i < length; i++) {
      result[i] = apply(typeof a === 'number' ? a : a[i]!, typeof b === 'number' ? b : b[i]!);
    }
    return result as Elements;
  };
}

function table(): Table {
  const multiply = broadcast('*');
  const binary = Object.keys(ARITHMETIC) as BinarySymbol[];
  const entries: [BinarySymbol | 'unary -', Operator][] = binary.map((symbol) => [
    symbol,
    broadcast(symbol),
  ]);
  entries.push(['unary -', (a: Elements) => multiply(-1, a)]);
  const symbols = new Map(entries.map(([symbol, operator]) => [operator, symbol]));
  return new Map<string, Operator>([...entries, [REWRITE, (term: Term) => fuse(term, symbols)]]);
}

/** Arithmetic on arrays and typed arrays, element by element. A number goes with every element. */
export const elementwise: OperatorContext<Elements> = /* @__PURE__ */ contextOf<Elements>(
  /* @__PURE__ */ table(),
);
