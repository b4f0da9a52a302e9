// A language server, driven as an editor drives it.
import { spawn } from 'node:child_process';
import { dirname, join, relative } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { createMessageConnection } from 'vscode-jsonrpc/node';
import { TextDocument } from 'vscode-languageserver-textdocument';
import type { Project } from './project';

export const PLAIN_LSP = ['typescript/bin/tsc', '--lsp', '--stdio'];
export const TS_WITH_LSP = ['ts-with/dist/transformer/cli/main.js', 'lsp', '--stdio'];

const HINTS = { parameterNames: { enabled: 'all' }, variableTypes: { enabled: true } };
const SETTINGS = { inlayHints: HINTS, preferences: { quoteStyle: 'single' } };

/** The same, as tsserver spells it. */
const PREFERENCES = {
  includeInlayParameterNameHints: 'all',
  includeInlayVariableTypeHints: true,
  quotePreference: 'single',
};

const capabilities = (pulls: boolean) => ({
  general: { positionEncodings: ['utf-8', 'utf-16'] },
  workspace: { configuration: true, workspaceEdit: { documentChanges: true } },
  textDocument: {
    publishDiagnostics: { relatedInformation: true },
    ...(pulls && { diagnostic: { relatedInformation: true } }),
    completion: { completionItem: { resolveSupport: { properties: ['additionalTextEdits'] } } },
    codeAction: {
      codeActionLiteralSupport: { codeActionKind: { valueSet: ['quickfix', 'source'] } },
    },
    documentSymbol: { hierarchicalDocumentSymbolSupport: true },
    rename: { prepareSupport: true },
    callHierarchy: {},
    semanticTokens: {
      requests: { full: true },
      tokenTypes: ['function', 'variable', 'property', 'parameter'],
      tokenModifiers: [],
      formats: ['relative'],
    },
  },
});

/** Use it as `with (await new LanguageClient(...).start() as client)`. Files are named from the project's folder. */
export class LanguageClient {
  readonly child;
  readonly #server;
  readonly #buffers = new Map<string, TextDocument>();
  readonly #published = new Map<string, any[]>();
  /** What the server has shown to the user. */
  readonly messages: string[] = [];
  /** What it has reported of its work. */
  readonly progress: any[] = [];
  /** What it has asked of the editor, each as its method and parameters. */
  readonly requests: [string, unknown][] = [];
  /** Sees every answer. */
  onAnswer = (_answer: unknown) => {};

  /**
   * @param command A script, from the `node_modules` that holds the project's tools, and its arguments.
   * @param pulls Whether it asks for diagnostics, or waits for them.
   */
  constructor(
    readonly project: Project,
    [script, ...args]: string[],
    readonly pulls = true,
  ) {
    const path = join(dirname(project.folder), 'node_modules', script);
    this.child = spawn(process.execPath, [path, ...args], { cwd: project.folder });
    this.child.stderr.resume();
    this.#server = createMessageConnection(this.child.stdout, this.child.stdin);
    this.#server.onRequest((method, params: any) => {
      this.requests.push([method, params]);
      return method === 'workspace/configuration' ? params.items.map(() => SETTINGS) : null;
    });
    this.#server.onNotification((method, params: any) => {
      if (method === 'window/showMessage') this.messages.push(params.message);
      if (method === 'textDocument/publishDiagnostics')
        this.#published.set(this.nameOf(params.uri), params.diagnostics);
    });
    this.#server.onUnhandledProgress(({ value }) => this.progress.push(value));
    this.#server.listen();
  }

  /** @param more Capabilities of the editor's, in place of the usual ones of the same name. */
  async start(root = '.', more = {}) {
    const rootUri = this.uriOf(root);
    await this.request('initialize', {
      processId: process.pid,
      rootUri,
      workspaceFolders: [{ uri: rootUri, name: 'project' }],
      capabilities: { ...capabilities(this.pulls), ...more },
      initializationOptions: {
        disableAutomaticTypingAcquisition: true,
        preferences: PREFERENCES,
        tsserver: { useSyntaxServer: 'never' },
      },
    });
    await this.#server.sendNotification('initialized', {});
    return this;
  }

  [Symbol.dispose]() {
    this.#server.dispose();
    this.child.stdin.end();
    this.child.kill();
  }

  uriOf(name: string) {
    if (name.startsWith('untitled:')) return name;
    return pathToFileURL(this.project.path(name)).href;
  }

  nameOf(uri: string) {
    if (uri.startsWith('untitled:')) return uri;
    return relative(this.project.folder, fileURLToPath(uri));
  }

  /** The file in its buffer if it is open, and otherwise on disk. */
  document(name: string) {
    return this.#buffers.get(name) ?? TextDocument.create('', '', 0, this.project.read(name));
  }

  async request(method: string, params: object): Promise<any> {
    const answer = await this.#server.sendRequest(method, params);
    this.onAnswer(answer);
    return answer;
  }

  /** Asks about a file. A cursor is written as `¦` in some text of it, and a range between two. */
  ask(method: string, name: string, marked = '', more = {}) {
    const document = this.document(name);
    const [before, ...rest] = marked.split('¦');
    const found = document.getText().indexOf(marked.replaceAll('¦', ''));
    if (found < 0) throw new Error(`No ${marked} in ${name}`);
    const start = document.positionAt(found + before.length);
    const length = marked ? rest[0].length : document.getText().length;
    const range = { start, end: document.positionAt(found + before.length + length) };
    const place = rest.length === 1 ? { position: start } : { range };
    const textDocument = { uri: this.uriOf(name) };
    return this.request(`textDocument/${method}`, { textDocument, ...place, ...more });
  }

  /** Opens the file, or types into it so that it holds `text`. */
  async open(name: string, text = this.document(name).getText()) {
    const old = this.#buffers.get(name);
    const id = { uri: this.uriOf(name), version: (old?.version ?? 100) + 1 };
    const languageId = name.endsWith('x') ? 'typescriptreact' : 'typescript';
    this.#buffers.set(name, TextDocument.create(id.uri, languageId, id.version, text));
    if (!old)
      return this.#server.sendNotification('textDocument/didOpen', {
        textDocument: { ...id, languageId, text },
      });
    const before = old.getText();
    let [head, tail] = [0, 0];
    const most = Math.min(before.length, text.length);
    while (head < most && before[head] === text[head]) head++;
    while (head + tail < most && before.at(-1 - tail) === text.at(-1 - tail)) tail++;
    const range = { start: old.positionAt(head), end: old.positionAt(before.length - tail) };
    const contentChanges = [{ range, text: text.slice(head, text.length - tail) }];
    await this.#server.sendNotification('textDocument/didChange', {
      textDocument: id,
      contentChanges,
    });
  }

  close(name: string) {
    this.#buffers.delete(name);
    const textDocument = { uri: this.uriOf(name) };
    return this.#server.sendNotification('textDocument/didClose', { textDocument });
  }

  /** The errors and warnings. Those that are waited for may be out of date, or missing. */
  async diagnostics(name: string): Promise<any[]> {
    const all = this.pulls ? (await this.ask('diagnostic', name)).items : this.#published.get(name);
    return all.filter(({ severity }) => severity <= 2);
  }

  /** Each as its code and the text that it underlines. */
  async errors(name: string) {
    const found = await this.diagnostics(name);
    return found.map(({ code, range }) => `${code} ${this.document(name).getText(range)}`).sort();
  }

  /** What each file would hold after a workspace edit, by name. */
  preview({ changes = {}, documentChanges = [] }: any): Record<string, string> {
    for (const { textDocument, edits } of documentChanges) {
      const { version } = this.document(this.nameOf(textDocument.uri));
      if ((textDocument.version ?? version) !== version) throw new Error('An edit is out of date');
      changes[textDocument.uri] = edits;
    }
    return Object.fromEntries(
      Object.entries<any>(changes).map(([uri, edits]) => [
        this.nameOf(uri),
        TextDocument.applyEdits(this.document(this.nameOf(uri)), edits),
      ]),
    );
  }
}
