import type { Span } from '../../core/syntax/block';
import { Lines } from '../../core/syntax/Lines';

/** An error that Prettier shows as it does its own, with a position and a code frame. */
export function errorAt(source: string, span: Span, message: string): SyntaxError {
  const lines = new Lines(source);
  const [start, end] = [span.start, span.end].map((offset) => {
    const { line, column } = lines.locationOf(offset);
    return { line: line + 1, column: column + 1 };
  });
  const error = new SyntaxError(`${message} (${start!.line}:${start!.column})`);
  return Object.assign(error, { loc: { start, end } });
}
