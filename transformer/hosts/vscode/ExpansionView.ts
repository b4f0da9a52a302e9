// "Show Expansion": a read-only document beside its source, which follows the text and the cursor.
import { eachMapping, TraceMap } from '@jridgewell/trace-mapping';
import * as vscode from 'vscode';
import type { ExpandResult } from '../../core/expansion/expand';
import { expandIn, installOf, missingEnding } from './documents';

const SCHEME = 'ts-with-expansion';

function viewOf(source: vscode.TextDocument): vscode.Uri {
  const { uri } = source;
  const path = (uri.path + missingEnding(source)).replace(/\.\w+$/, '.expanded$&');
  return uri.with({ scheme: SCHEME, path, query: uri.toString() });
}

/** The first line of the expansion that comes from the last token at or before the cursor. */
function lineFor({ map }: ExpandResult, cursor: vscode.Position): number {
  let best = { from: new vscode.Position(0, 0), line: 0 };
  eachMapping(new TraceMap(map), ({ originalLine, originalColumn, generatedLine }) => {
    if (originalLine === null) return;
    const from = new vscode.Position(originalLine - 1, originalColumn);
    if (from.isAfter(best.from) && from.isBeforeOrEqual(cursor))
      best = { from, line: generatedLine - 1 };
  });
  return best.line;
}

export class ExpansionView implements vscode.TextDocumentContentProvider {
  readonly #changed = new vscode.EventEmitter<vscode.Uri>();
  readonly onDidChange = this.#changed.event;
  readonly #results = new WeakMap<vscode.TextDocument, ExpandResult>();
  readonly #mark = vscode.window.createTextEditorDecorationType({
    isWholeLine: true,
    backgroundColor: new vscode.ThemeColor('editor.wordHighlightBackground'),
  });

  register(): { dispose(): unknown }[] {
    return [
      this.#mark,
      vscode.workspace.registerTextDocumentContentProvider(SCHEME, this),
      vscode.commands.registerCommand('tsWith.showExpansion', () => this.#show()),
      vscode.window.onDidChangeTextEditorSelection(({ textEditor }) => {
        if (this.#results.has(textEditor.document)) this.#follow();
      }),
      vscode.workspace.onDidChangeTextDocument(({ document }) => {
        if (document.uri.scheme === SCHEME) this.#follow();
        else if (this.#results.has(document)) this.#changed.fire(viewOf(document));
      }),
    ];
  }

  async provideTextDocumentContent({ query }: vscode.Uri): Promise<string> {
    const source = await vscode.workspace.openTextDocument(vscode.Uri.parse(query));
    const result = expandIn(source, source.getText());
    if (!result) return '';
    this.#results.set(source, result);
    // What a malformed block would become is a guess.
    const faults = result.diagnostics.map(({ line, message }) => `// Line ${line}: ${message}\n`);
    return faults.join('') || result.code;
  }

  async #show(): Promise<void> {
    const source = vscode.window.activeTextEditor?.document;
    if (!source || !installOf(source)) {
      const message = 'Open a TypeScript file of a project that has ts-with installed.';
      return void vscode.window.showInformationMessage(message);
    }
    const beside = { viewColumn: vscode.ViewColumn.Beside, preserveFocus: true, preview: false };
    await vscode.window.showTextDocument(viewOf(source), beside);
    this.#follow();
  }

  #follow(): void {
    const { activeTextEditor: editor, visibleTextEditors } = vscode.window;
    const result = editor && this.#results.get(editor.document);
    if (!result) return;
    const { active } = editor.selection;
    const indent = editor.document.lineAt(active).firstNonWhitespaceCharacterIndex;
    const uri = viewOf(editor.document).toString();
    for (const view of visibleTextEditors.filter((one) => one.document.uri.toString() === uri)) {
      const line = lineFor(result, active.with({ character: Math.max(active.character, indent) }));
      view.selection = new vscode.Selection(line, 0, line, 0);
      view.setDecorations(this.#mark, [view.selection]);
      view.revealRange(view.selection, vscode.TextEditorRevealType.InCenterIfOutsideViewport);
    }
  }
}
