/** The last index in the ascending `values` that holds at most `value`, or -1. */
export function lastAtMost(values: readonly number[], value: number): number {
  let low = 0;
  let high = values.length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (values[middle]! <= value) low = middle + 1;
    else high = middle;
  }
  return low - 1;
}

function lineStarts(text: string): number[] {
  const breaks = [...text.matchAll(/\r\n?|[\n\u2028\u2029]/g)];
  return [0, ...breaks.map(({ 0: lineBreak, index }) => index + lineBreak.length)];
}

/** Zero-based, in UTF-16 units, as in source maps. */
export interface Location {
  readonly line: number;
  readonly column: number;
}

/** Converts between offsets and lines, counting line breaks as TypeScript does. */
export class Lines {
  #starts: number[] | undefined;

  constructor(readonly text: string) {}

  get starts(): readonly number[] {
    return (this.#starts ??= lineStarts(this.text));
  }

  lineOf(offset: number): number {
    return lastAtMost(this.starts, offset);
  }

  locationOf(offset: number): Location {
    const line = this.lineOf(offset);
    return { line, column: offset - this.starts[line]! };
  }

  offsetOf(line: number, column: number): number {
    return (this.starts[line] ?? this.text.length) + column;
  }

  /** The spaces and tabs that begin the line of `offset`. */
  indentAt(offset: number): string {
    const start = this.starts[this.lineOf(offset)]!;
    let end = start;
    while (this.text[end] === ' ' || this.text[end] === '\t') end++;
    return this.text.slice(start, end);
  }
}
