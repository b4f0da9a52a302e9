// The VS Code extension. Its manifest allows it only in a trusted workspace.
import {
  commands,
  extensions,
  window,
  workspace,
  type Disposable,
  type ExtensionContext,
} from 'vscode';
import { installOf, untitledFolder } from './documents';
import { ExpansionView } from './ExpansionView';
import { warnIfMisread } from './guard';
import { indentAngles } from './indentation';
import { outdentCloser } from './outdent';

interface TypeScriptExtension {
  getAPI(version: 0): { configurePlugin(name: string, settings: object): void } | undefined;
}

async function configurePlugin(): Promise<void> {
  const builtIn = await extensions
    .getExtension<TypeScriptExtension | undefined>('vscode.typescript-language-features')
    ?.activate();
  builtIn?.getAPI(0)?.configurePlugin('ts-with', { untitledIn: untitledFolder() });
}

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
    // This is also how a change of language is told.
    workspace.onDidOpenTextDocument((document) => {
      if (document === window.activeTextEditor?.document) followEditor();
    }),
    workspace.onDidChangeTextDocument(outdentCloser),
    workspace.onDidSaveTextDocument(warnIfMisread),
    workspace.onDidChangeConfiguration(followEditor),
  );
  followEditor();
  void configurePlugin();
}
