import type { BinarySymbol } from './parse.js';

/** JavaScript's own binary operators, as functions. */
export const ARITHMETIC: Readonly<Record<BinarySymbol, (a: number, b: number) => number>> = {
  '+': (a, b) => a + b,
  '-': (a, b) => a - b,
  '*': (a, b) => a * b,
  '/': (a, b) => a / b,
  '%': (a, b) => a % b,
  '**': (a, b) => a ** b,
};
