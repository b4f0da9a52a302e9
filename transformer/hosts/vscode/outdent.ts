// A `>` that is typed on a line of its own moves out to its `with`. VS Code's rules for that see one
// line, on which the end of a JSX tag or of type arguments looks the same. So the parser decides.
import { Range, window, type TextDocument, type TextDocumentChangeEvent } from 'vscode';
import { expandIn } from './documents';
import { OPENS } from './indentation';

const MARK = '/*ts-with:cursor*/';

/** Any other `>` is copied to the expansion, and is still beside a comment that was put before it. */
function closesBlock(document: TextDocument, offset: number): boolean {
  const text = document.getText();
  const code = expandIn(document, text.slice(0, offset) + MARK + text.slice(offset))?.code;
  return !!code && !code.includes(`${MARK}>`);
}

/** That of the nearest block above the line that has not been closed, going by the indentation. */
function openerIndentation(document: TextDocument, line: number): string | undefined {
  let shallowest = Infinity;
  for (let above = line - 1; above >= 0; above--) {
    const one = document.lineAt(above);
    const depth = one.firstNonWhitespaceCharacterIndex;
    if (one.isEmptyOrWhitespace || depth >= shallowest) continue;
    if (OPENS.test(one.text)) return one.text.slice(0, depth);
    shallowest = depth;
  }
  return undefined;
}

export function outdentCloser({ document, contentChanges, reason }: TextDocumentChangeEvent): void {
  const editor = window.activeTextEditor;
  const [change] = contentChanges;
  // A change with a reason is an undo or a redo.
  if (editor?.document !== document || change?.text !== '>' || reason !== undefined) return;
  const { start } = change.range;
  if (contentChanges.length > 1 || !/^\s*>$/.test(document.lineAt(start).text)) return;
  const indentation = openerIndentation(document, start.line);
  if (indentation === undefined || indentation.length >= start.character) return;
  if (!closesBlock(document, change.rangeOffset)) return;
  // VS Code drops the edit if the user has typed on meanwhile.
  void editor.edit(
    (edit) => edit.replace(new Range(start.with({ character: 0 }), start), indentation),
    {
      undoStopBefore: false,
      undoStopAfter: false,
    },
  );
}
