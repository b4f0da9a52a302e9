const EXCERPT_RADIUS = 40;

/** The text round `position` on one line, with a caret under it. */
function excerpt(expression: string, position: number): string {
  const start = Math.max(0, position - EXCERPT_RADIUS);
  const text = expression.slice(start, position + EXCERPT_RADIUS).replace(/[\s\p{Cc}]/gu, ' ');
  return `  ${text}\n  ${' '.repeat(position - start)}^`;
}

/** An expression that cannot be compiled. */
export class ExpressionError extends Error {
  override readonly name = 'ExpressionError';
  readonly expression: string;
  /** The offset of the fault in `expression`, from 0. */
  readonly position: number;

  constructor(problem: string, expression: string, position: number, hint?: string) {
    const advice = hint ? `; ${hint}` : '';
    super(`${problem} at position ${position}${advice}\n${excerpt(expression, position)}`);
    this.expression = expression;
    this.position = position;
  }
}
