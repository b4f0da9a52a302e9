// The two ways to lay an expansion out.
import type { Block, Span, Syntax } from '../syntax/block';
import { COMMENT } from '../syntax/comments';
import type { Lines } from '../syntax/Lines';
import { Origin } from './PositionMap';
import type { Writer } from './Writer';

export interface Layout {
  readonly newline: string;
  /** What starts a generated line, `depth` levels inside the current block. */
  lineBreak(depth: number): string;
  /** Writes the user's code. */
  code(start: number, end: number): void;
  /** Writes what is worth keeping of the keywords, punctuation and comments of a head. */
  gap(gap: Span, depth: number): void;
  /** Calls `write` for the current block, which makes it the one that `depth` counts from. */
  block(block: Block, write: () => void): void;
  /** Calls `write` for as much of the current block's body as should be written. */
  body(block: Block, depth: number, write: (start: number, end: number) => void): void;
}

const TRIVIA = new RegExp(String.raw`${COMMENT}|\r\n?|[\n\u2028\u2029]`, 'g');

function eachTrivia(source: string, gap: Span, visit: (start: number, end: number) => void): void {
  for (const { 0: text, index } of source.slice(gap.start, gap.end).matchAll(TRIVIA))
    visit(gap.start + index, gap.start + index + text.length);
}

/** Keeps all of the user's text on its own lines, so that `@ts-expect-error` and its kin apply. */
export class SameLines implements Layout {
  readonly newline = '\n';

  constructor(
    private readonly writer: Writer,
    private readonly syntax: Syntax,
    private readonly lines: Lines,
  ) {}

  lineBreak(): string {
    return ' ';
  }

  code(start: number, end: number): void {
    this.writer.copy(start, end);
  }

  gap(gap: Span): void {
    const source = this.lines.text;
    eachTrivia(source, gap, (start, end) => {
      // In the junk of a malformed head, `//` may be no comment, and so end in no line break.
      if (this.syntax.problems.length === 0 || source[start] !== '/') this.writer.copy(start, end);
    });
  }

  block(_block: Block, write: () => void): void {
    write();
  }

  body({ body }: Block, _depth: number, write: (start: number, end: number) => void): void {
    write(body.start, body.end);
  }
}

/** Deeper lines are indented no further, which keeps the output linear in the nesting. */
const MAX_INDENT = 80;

/** Indents the expansion as a person would, with the file's own indentation and line ends. */
export class Indented implements Layout {
  readonly newline: string;
  readonly #unit: string;
  /** The indentation of the current block in the output. */
  #base = '';
  /** What the current body's lines gain. */
  #shift = '';
  /** The innermost body: where its first line begins in the source, and its indentation now. */
  #first = { start: -1, indent: '' };
  #nextLiteral = 0;

  constructor(
    private readonly writer: Writer,
    private readonly syntax: Syntax,
    private readonly lines: Lines,
  ) {
    this.newline = /\r\n|\n/.exec(lines.text)?.[0] ?? '\n';
    this.#unit = /[{<]\r?\n(\t| {4}| {2})(?=[^\s*])/.exec(lines.text)?.[1] ?? '  ';
  }

  #indent(depth: number): string {
    return (this.#base + this.#unit.repeat(depth)).slice(0, MAX_INDENT);
  }

  lineBreak(depth: number): string {
    return this.newline + this.#indent(depth);
  }

  #inLiteral(offset: number): boolean {
    const { literals } = this.syntax;
    while ((literals[this.#nextLiteral]?.end ?? Infinity) <= offset) this.#nextLiteral++;
    return (literals[this.#nextLiteral]?.start ?? Infinity) < offset;
  }

  code(start: number, end: number): void {
    const { writer, lines } = this;
    if (this.#shift) {
      for (let line = lines.lineOf(start) + 1; (lines.starts[line] ?? Infinity) <= end; line++) {
        const offset = lines.starts[line]!;
        if (/[\r\n]/.test(lines.text[offset] ?? '') || this.#inLiteral(offset)) continue;
        writer.copy(start, offset);
        writer.write(this.#shift, Origin.Scaffold, { start: offset, end: offset });
        start = offset;
      }
    }
    writer.copy(start, end);
  }

  gap(gap: Span, depth: number): void {
    const { writer } = this;
    eachTrivia(this.lines.text, gap, (start, end) => {
      if (this.lines.text[start] !== '/') return;
      writer.write(this.lineBreak(depth), Origin.Scaffold, gap);
      writer.copy(start, end);
    });
  }

  block(block: Block, write: () => void): void {
    const { lines } = this;
    const outer = this.#base;
    const sharesFirstLine = lines.lineOf(block.start) === lines.lineOf(this.#first.start);
    this.#base = sharesFirstLine ? this.#first.indent : this.#shift + lines.indentAt(block.start);
    write();
    this.#base = outer;
  }

  body(block: Block, depth: number, write: (start: number, end: number) => void): void {
    const { lines, writer } = this;
    let { start, end } = block.body;
    while (start < end && /\s/.test(lines.text[start]!)) start++;
    while (start < end && /\s/.test(lines.text[end - 1]!)) end--;
    if (start === end) return;

    const indent = this.#indent(depth);
    const besideOpener =
      block.form !== 'statement' && lines.lineOf(start) === lines.lineOf(block.body.start);
    const indentInSource = lines.indentAt(start).length + (besideOpener ? this.#unit.length : 0);
    const [shift, first] = [this.#shift, this.#first];
    this.#shift = indent.slice(0, Math.max(0, indent.length - indentInSource));
    this.#first = { start, indent };
    writer.write(this.lineBreak(depth), Origin.Scaffold, block.keywords);
    write(start, end);
    [this.#shift, this.#first] = [shift, first];
  }
}
