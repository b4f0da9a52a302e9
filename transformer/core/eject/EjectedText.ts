import type { Span } from '../syntax/block';
import type { Location } from '../syntax/Lines';
import { SyntaxKind } from '../syntax/parser';
import type { ParsedText } from './ParsedText';

/** The lines that began with `from` in the source begin with `to` in the output. */
export interface Shift {
  readonly from: string;
  readonly to: string;
}

export const NO_SHIFT: Shift = { from: '', to: '' };

/** Where the text from `start` of the source stands in the output. It lies within one line. */
export interface Piece extends Location {
  readonly start: number;
}

/** The new text, which is written from left to right. */
export class EjectedText {
  /** All that has been copied, apart from white space. */
  readonly pieces: Piece[] = [];
  /** The finished lines, each with its line break. */
  readonly #done: string[] = [];
  #line = '';

  /** @param tree That of the stand-in for `source`. */
  constructor(
    private readonly source: string,
    private readonly tree: ParsedText,
    private readonly newline: string,
  ) {}

  get text(): string {
    return this.#done.join('') + this.#line;
  }

  /** The indentation of the current line. */
  get indent(): string {
    return /^[ \t]*/.exec(this.#line)![0];
  }

  /** Whether the current line has nothing but its indentation. */
  get isBlank(): boolean {
    return this.indent === this.#line;
  }

  write(text: string): void {
    this.#line += text;
  }

  /** Writes `text` on a new line, or on the current one if that is blank. */
  line(indent: string, text = ''): void {
    if (!this.isBlank) this.#endLine(this.#line.replace(/[ \t]+$/, '') + this.newline);
    this.#line = indent + text;
  }

  #endLine(line: string): void {
    this.#done.push(line);
    this.#line = '';
  }

  /** Copies a comment to the current line, and indents the rest of it to match. */
  comment({ start, end }: Span): void {
    this.copy(start, end, { from: this.tree.lines.indentAt(start), to: this.indent });
  }

  /** Copies the user's text. A line that begins inside a string or a template is a part of its value. */
  copy(start: number, end: number, { from, to }: Shift): void {
    const { source, tree } = this;
    const { starts } = tree.lines;
    for (let line = tree.lines.lineOf(start) + 1; (starts[line] ?? Infinity) <= end; line++) {
      this.#append(start, starts[line]!);
      this.#endLine(this.#line);
      start = starts[line]!;
      // JSX drops the white space that begins a line.
      const literal = tree.literalAt(start - 1);
      const isValue = literal && literal.kind !== SyntaxKind.JsxText;
      const isEmpty = /[\r\n]/.test(source[start] ?? '');
      if (isValue || isEmpty || !source.startsWith(from, start)) continue;
      this.#line = to;
      start = Math.min(start + from.length, end);
    }
    this.#append(start, end);
  }

  #append(start: number, end: number): void {
    const text = this.source.slice(start, end);
    if (text.trim())
      this.pieces.push({ start, line: this.#done.length, column: this.#line.length });
    this.#line += text;
  }
}
