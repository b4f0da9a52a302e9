import { ExpressionError } from './ExpressionError.js';

export interface Token {
  readonly kind: 'number' | 'name' | 'symbol' | 'end';
  readonly text: string;
  readonly position: number;
}

const NAME = /[\p{ID_Start}_$][\p{ID_Continue}$]*/uy;
const NUMBER = /(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?/y;
const SYMBOL = /\*\*|[-+*/%()[\],]/y;
const SPACE = /\s*/y;
const PATTERNS = [
  ['symbol', SYMBOL],
  ['number', NUMBER],
  ['name', NAME],
] as const;

const HINTS = new Map([
  ['^', 'write ** for a power'],
  ['.', 'an expression cannot read properties'],
]);

function matchAt(pattern: RegExp, text: string, position: number): string {
  pattern.lastIndex = position;
  return pattern.exec(text)?.[0] ?? '';
}

/** Whether an expression could spell `text` as the name of a parameter or an operator. */
export function isName(text: unknown): text is string {
  return typeof text === 'string' && text !== '' && matchAt(NAME, text, 0) === text;
}

/** The first token at or after `from`. */
export function tokenAt(expression: string, from: number): Token {
  const position = from + matchAt(SPACE, expression, from).length;
  if (position === expression.length) return { kind: 'end', text: '', position };
  for (const [kind, pattern] of PATTERNS) {
    const text = matchAt(pattern, expression, position);
    if (text) return { kind, text, position };
  }
  const character = String.fromCodePoint(expression.codePointAt(position)!);
  const problem = `Unexpected character ${JSON.stringify(character)}`;
  throw new ExpressionError(problem, expression, position, HINTS.get(character));
}
