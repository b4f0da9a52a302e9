// The VS Code extension. Its manifest allows it only in a trusted workspace.
import { commands, window, workspace, type Disposable, type ExtensionContext } from 'vscode';
import { installOf } from './documents';
import { ExpansionView } from './ExpansionView';
import { warnIfMisread } from './guard';
import { indentAngles } from './indentation';

export function activate({ subscriptions }: ExtensionContext): void {
  let indentation: Disposable | undefined;
  function followEditor(): void {
    const document = window.activeTextEditor?.document;
    const isOurs = !!document && !!installOf(document);
    void commands.executeCommand('setContext', 'tsWith.isInstalled', isOurs);
    indentation?.dispose();
    indentation = isOurs ? indentAngles(document.languageId) : undefined;
    if (document) void warnIfMisread(document);
  }

  subscriptions.push(
    ...new ExpansionView().register(),
    window.onDidChangeActiveTextEditor(followEditor),
    workspace.onDidSaveTextDocument(warnIfMisread),
    workspace.onDidChangeConfiguration(followEditor),
  );
  followEditor();
}
