import { ExpressionError } from './ExpressionError.js';
import { normalName, tokenAt, type Token } from './tokenize.js';

export const MAX_LENGTH = 100_000;
export const MAX_DEPTH = 1_000;
export const MAX_ARGUMENTS = 1_000;

export type BinarySymbol = '+' | '-' | '*' | '/' | '%' | '**';
export type OperationSymbol = BinarySymbol | 'unary -' | '[]';

export interface Syntax {
  readonly kind: 'number' | 'name' | 'call' | 'operation';
  /** The digits, the name, or an {@link OperationSymbol}. */
  readonly text: string;
  readonly operands: readonly Syntax[];
  readonly position: number;
  readonly height: number;
}

/** How tightly each kind of expression binds. As in Python, `-x ** 2` is `-(x ** 2)`. */
export const Precedence = {
  unknown: 0,
  sum: 1,
  product: 2,
  negation: 3,
  power: 4,
  atom: 5,
} as const;

const BINARY = new Map<string, number>([
  ['+', Precedence.sum],
  ['-', Precedence.sum],
  ['*', Precedence.product],
  ['/', Precedence.product],
  ['%', Precedence.product],
  ['**', Precedence.power],
]);

class Parser {
  readonly #text: string;
  #token: Token;
  #depth = 0;

  constructor(text: string) {
    this.#text = text;
    this.#token = tokenAt(text, 0);
  }

  whole(): Syntax {
    const tree = this.#expression(Precedence.sum);
    if (this.#token.kind !== 'end') throw this.#expected('an operator');
    return tree;
  }

  /** `-a`, `+a`, `a + b`: as much as binds at least as tightly as `minimum`. */
  #expression(minimum: number): Syntax {
    const { position } = this.#token;
    if (this.#depth++ > MAX_DEPTH) throw this.#tooDeep(position);
    let left = this.#accept('-')
      ? this.#node('operation', 'unary -', position, [this.#expression(Precedence.negation)])
      : this.#accept('+')
        ? this.#expression(Precedence.negation)
        : this.#indexed(this.#primary());
    for (let precedence; (precedence = BINARY.get(this.#token.text) ?? 0) >= minimum;) {
      const { text, position } = this.#advance();
      const right = this.#expression(text === '**' ? precedence : precedence + 1);
      left = this.#node('operation', text, position, [left, right]);
    }
    this.#depth--;
    return left;
  }

  /** `1.5`, `x`, `f(a, b)`, `(a)` */
  #primary(): Syntax {
    const { kind, text, position } = this.#token;
    if (kind === 'number') return this.#number();
    if (kind === 'name') {
      this.#advance();
      return this.#accept('(')
        ? this.#node('call', normalName(text), position, this.#arguments())
        : this.#node('name', normalName(text), position, []);
    }
    if (!this.#accept('(')) throw this.#expected('a number, a name or "("');
    const inner = this.#expression(Precedence.sum);
    if (!this.#accept(')')) throw this.#expected('an operator or ")"');
    return inner;
  }

  #number(): Syntax {
    const { text, position } = this.#token;
    // JavaScript would read 010 as eight.
    if (/^0\d/.test(text)) throw this.#error('Number with a leading zero', position);
    this.#advance();
    return this.#node('number', text, position, []);
  }

  /** `a, b)` */
  #arguments(): Syntax[] {
    const list: Syntax[] = [];
    if (this.#accept(')')) return list;
    do {
      if (list.length === MAX_ARGUMENTS) {
        throw this.#error(`More than ${MAX_ARGUMENTS} arguments`, this.#token.position);
      }
      list.push(this.#expression(Precedence.sum));
    } while (this.#accept(','));
    if (!this.#accept(')')) throw this.#expected('an operator, "," or ")"');
    return list;
  }

  /** `target[i][j]` */
  #indexed(target: Syntax): Syntax {
    while (this.#token.text === '[') {
      const { position } = this.#advance();
      if (target.kind === 'number') throw this.#error('A number cannot be indexed', position);
      target = this.#node('operation', '[]', position, [target, this.#expression(Precedence.sum)]);
      if (!this.#accept(']')) throw this.#expected('an operator or "]"');
    }
    return target;
  }

  /** A long sum is parsed by a loop, but later passes recurse into it; so height counts too. */
  #node(kind: Syntax['kind'], text: string, position: number, operands: Syntax[]): Syntax {
    let height = 0;
    for (const operand of operands) height = Math.max(height, operand.height + 1);
    if (height > MAX_DEPTH) throw this.#tooDeep(position);
    return { kind, text, operands, position, height };
  }

  #advance(): Token {
    const token = this.#token;
    this.#token = tokenAt(this.#text, token.position + token.text.length);
    return token;
  }

  #accept(symbol: string): boolean {
    const found = this.#token.text === symbol;
    if (found) this.#advance();
    return found;
  }

  #expected(what: string): ExpressionError {
    const { kind, text, position } = this.#token;
    const found = kind === 'end' ? 'the end' : `"${text}"`;
    return this.#error(`Expected ${what} but found ${found}`, position);
  }

  #tooDeep(position: number): ExpressionError {
    return this.#error(`More than ${MAX_DEPTH} levels of nested or chained operations`, position);
  }

  #error(problem: string, position: number): ExpressionError {
    return new ExpressionError(problem, this.#text, position);
  }
}

/** The tree of `expression`. Throws an {@link ExpressionError} unless all of it is understood. */
export function parse(expression: string): Syntax {
  if (typeof expression !== 'string') {
    throw new TypeError(`compile(): an expression must be a string, not ${typeof expression}`);
  }
  if (expression.length > MAX_LENGTH) {
    throw new ExpressionError(`More than ${MAX_LENGTH} characters`, expression, MAX_LENGTH);
  }
  return new Parser(expression).whole();
}
