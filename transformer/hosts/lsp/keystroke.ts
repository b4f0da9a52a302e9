// Typing nearly always changes a file's code just as it changes the file. So the server can start on
// that guess, while this process expands the file to see whether it was right.
import type * as lsp from 'vscode-languageserver-protocol';
import type { Document } from './Document';

export interface Keystroke {
  /** The same edit, in the code. */
  readonly change: lsp.TextDocumentContentChangeEvent;
  /** The code after it. */
  readonly code: string;
  readonly cursor: lsp.Position;
  readonly cursorInCode: lsp.Position;
}

/** A guess, for one edit that adds no line. */
export function keystrokeIn(
  document: Document,
  [change, ...others]: readonly lsp.TextDocumentContentChangeEvent[],
): Keystroke | undefined {
  if (!change || others.length > 0 || !('range' in change) || /[\r\n]/.test(change.text)) return;
  // The generated names of a script depend on all of its text.
  if (document.expansion && !document.expansion.syntax.isModule) return;
  const span = document.rangeToCode(document.source.span(change.range));
  if (!span || !document.exactly(span)) return;

  const { text } = change;
  const old = document.codeText;
  // An edit may split a character that has two units, and the server drops a message with half of one.
  if (/[\uD800-\uDFFF]/.test(text + old.slice(span.start, span.end))) return;
  const range = document.code.range(span);
  const after = ({ line, character }: lsp.Position): lsp.Position => ({
    line,
    character: character + text.length,
  });
  return {
    change: { range, text },
    code: old.slice(0, span.start) + text + old.slice(span.end),
    cursor: after(change.range.start),
    cursorInCode: after(range.start),
  };
}
