import type { Position, Range, TextEdit } from 'vscode-languageserver-protocol';
import { TextDocument } from 'vscode-languageserver-textdocument';
import type { Expansion } from '../../core/expansion/Expansion';
import type { Edit } from '../../core/mapping/edits';
import { FileMap } from '../../core/mapping/FileMap';
import type { Span } from '../../core/syntax/block';

/** Converts between the protocol's lines and columns, and offsets. */
export class Text {
  readonly #lines: TextDocument;

  constructor(text: string) {
    this.#lines = TextDocument.create('', '', 0, text);
  }

  offset(position: Position): number {
    return this.#lines.offsetAt(position);
  }

  position(offset: number | undefined): Position | undefined {
    return offset === undefined ? undefined : this.#lines.positionAt(offset);
  }

  span({ start, end }: Range): Span {
    return { start: this.offset(start), end: this.offset(end) };
  }

  range(span: Span): Range;
  range(span: Span | undefined): Range | undefined;
  range(span: Span | undefined): Range | undefined {
    return span && { start: this.position(span.start)!, end: this.position(span.end)! };
  }

  edit({ range, newText }: TextEdit): Edit {
    return { ...this.span(range), text: newText };
  }

  textEdit(edit: Edit): TextEdit {
    return { range: this.range(edit), newText: edit.text };
  }
}

/** One version of a file: the user's text, and the code that the server has in its place. */
export class Document extends FileMap {
  readonly source: Text;
  readonly code: Text;

  /** @param version The editor's, or `null` if it does not have the file open. */
  constructor(
    readonly uri: string,
    readonly version: number | null,
    readonly text: string,
    expansion: Expansion | undefined,
  ) {
    super(expansion);
    this.source = new Text(text);
    this.code = expansion ? new Text(expansion.code) : this.source;
  }

  get codeText(): string {
    return this.expansion?.code ?? this.text;
  }

  #restore<S extends Span | undefined>(
    range: Range,
    restore: (span: Span) => S,
  ): Range | undefined {
    return this.expansion ? this.source.range(restore(this.code.span(range))) : range;
  }

  exactRange(range: Range): Range | undefined {
    return this.#restore(range, (span) => this.exactly(span));
  }

  looseRange(range: Range): Range {
    return this.#restore(range, (span) => this.loosely(span))!;
  }

  writtenRange(range: Range): Range | undefined {
    return this.#restore(range, (span) => this.ifWritten(span));
  }

  codeRange(range: Range): Range | undefined {
    return this.expansion ? this.code.range(this.rangeToCode(this.source.span(range))) : range;
  }
}

/** The documents as they stood when a request was made. */
export type DocumentOf = (uri: string) => Document;
