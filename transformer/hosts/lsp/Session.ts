// One editor, and the TypeScript 7 server behind it.
import { dirname, sep } from 'node:path';
import { pathToFileURL } from 'node:url';
import { CancellationToken, type MessageConnection } from 'vscode-jsonrpc/node';
import type * as lsp from 'vscode-languageserver-protocol';
import type { InstalledTypeScript } from '../../project/peers';
import { forgetProjects, withReferences } from '../../project/projectOf';
import { Backlog } from './Backlog';
import type { Call, Features } from './call';
import { configured, Documents, pathOf } from './Documents';
import { diagnostics } from './features/diagnostics';
import { edits } from './features/edits';
import { layout } from './features/layout';
import { navigation } from './features/navigation';
import { reading } from './features/reading';
import { Change, TreeWatcher } from './TreeWatcher';
import { warningsFrom } from './warnings';

const TYPING_PAUSE_MS = 150;
/** The backlog waits this long for an editor that asks for no diagnostics. */
const BACKLOG_MS = 2000;
/** The answers to these rest only on the file and on what it imports. */
const ABOUT_ONE_FILE =
  /^textDocument\/(?:diagnostic|semanticTokens|inlayHint|foldingRange|documentSymbol|documentHighlight|hover)/;
const REFRESH = 'workspace/diagnostic/refresh';

interface About {
  readonly textDocument?: { readonly uri: string };
  /** What the server noted in something that it is now to resolve. */
  readonly data?: { readonly uri?: string; readonly fileName?: string };
}

export class Session {
  readonly #documents: Documents;
  readonly #features: Features;
  readonly #watcher = new TreeWatcher((path, change) => this.#diskChanged(path, change));
  readonly #backlog = new Backlog((files) => this.#documents.addMany(files));
  readonly #roots: string[];
  /** Whether the editor asks for diagnostics. The server sends none by itself. */
  readonly #pulls: boolean;
  #publishing: NodeJS.Timeout | undefined;

  constructor(
    private readonly editor: MessageConnection,
    private readonly server: MessageConnection,
    typescript: InstalledTypeScript,
    private readonly start: lsp.InitializeParams,
    roots: readonly string[],
  ) {
    this.#roots = [...roots];
    this.#pulls = !!start.capabilities.textDocument?.diagnostic;
    this.#documents = new Documents(server, typescript.version);
    const warningsOf = warningsFrom(server, typescript);
    this.#features = {
      ...reading,
      ...navigation,
      ...edits(warningsOf),
      ...layout(server),
      'textDocument/diagnostic': (call: Call) => diagnostics(call, warningsOf),
    };
    server.onNotification((method, params) => void editor.sendNotification(method, params));
    server.onRequest((method, params) =>
      method === REFRESH && !this.#pulls ? this.#publishSoon() : send(editor, method, params),
    );
  }

  async initialize(): Promise<lsp.InitializeResult> {
    const { general, workspace, textDocument } = this.start.capabilities;
    const capabilities = {
      // Every offset here counts UTF-16 units.
      general: { ...general, positionEncodings: ['utf-16'] },
      workspace: { ...workspace, ...(!this.#pulls && { diagnostics: { refreshSupport: true } }) },
      textDocument: { diagnostic: textDocument?.publishDiagnostics, ...textDocument },
      window: this.start.capabilities.window,
    };
    const result = await send<lsp.InitializeResult>(this.server, 'initialize', {
      ...this.start,
      capabilities,
    });
    // Extensions of the protocol would speak of the expansion.
    const standard = Object.entries(result.capabilities).filter(
      ([name]) => !/^(?:_|experimental)/.test(name),
    );
    return { ...result, capabilities: Object.fromEntries(standard) };
  }

  /**
   * The server now asks the editor for its settings, and would wait for as long as this process is
   * busy with the first file. It has them by the time it answers a request.
   */
  async initialized(): Promise<void> {
    void this.server.sendNotification('initialized', {});
    await send(this.server, 'workspace/symbol', { query: '' }).catch(() => {});
  }

  async request(
    method: string,
    params: object | undefined,
    token: CancellationToken,
  ): Promise<unknown> {
    if (!ABOUT_ONE_FILE.test(method) && method !== 'shutdown') this.#backlog.giveAll();
    const feature = this.#features[method];
    if (!feature) return send(this.server, method, params, token);
    const documentOf = this.#documents.snapshot();
    const { textDocument, data } = params as About;
    const uri =
      textDocument?.uri ?? data?.uri ?? (data?.fileName && pathToFileURL(data.fileName).href);
    const ask: Call['ask'] = (changed) =>
      send(this.server, method, { ...params, ...changed }, token);
    const call = { params, document: documentOf(uri ?? ''), documentOf, ask };
    const answer = (await feature(call as Call<never>)) ?? null;
    if (method === 'textDocument/diagnostic') this.#backlog.giveAllIn(TYPING_PAUSE_MS);
    return answer;
  }

  notify(method: string, params: object | undefined): void {
    const { textDocument } = (params ?? {}) as lsp.DidOpenTextDocumentParams;
    switch (method) {
      case 'textDocument/didOpen':
        // First, so that the server loads the project while the disk is read.
        this.#documents.didOpen(textDocument);
        this.#watchAround(textDocument.uri);
        this.#backlog.giveFor(pathOf(textDocument.uri), textDocument.text);
        this.#backlog.giveAllIn(BACKLOG_MS);
        return this.#publishSoon();
      case 'textDocument/didChange':
        this.#backlog.giveAll();
        this.#documents.didChange(params as lsp.DidChangeTextDocumentParams);
        return this.#publishSoon();
      case 'textDocument/didClose':
        this.#documents.didClose(textDocument.uri);
        this.#publish(textDocument.uri, []);
        return this.#publishSoon();
      case 'workspace/didChangeWatchedFiles':
        this.#backlog.giveAll();
        for (const { uri } of (params as lsp.DidChangeWatchedFilesParams).changes)
          this.#documents.refresh(pathOf(uri));
        break;
    }
    void this.server.sendNotification(method, ...(params ? [params] : []));
  }

  /** The workspace, and the projects of a file, which may lie outside it. */
  #watchAround(uri: string): void {
    const project = uri.startsWith('file:') ? configured(pathOf(uri)) : undefined;
    try {
      for (const { path } of project ? withReferences(project) : [])
        this.#roots.push(dirname(path));
    } catch {
      // The server reports a reference that leads nowhere.
    }
    for (const root of this.#roots.splice(0)) this.#watcher.add(root);
  }

  #diskChanged(path: string, change: Change): void {
    if (change === Change.Found) return this.#backlog.add(path);
    this.#backlog.giveAll();
    this.#documents.refresh(path);
    if (change === Change.Deleted) this.#documents.refreshAll(path + sep);
    if (/tsconfig[^\\/]*\.json$/.test(path)) {
      forgetProjects();
      this.#documents.reconfigure();
    }
    const changes = [{ uri: pathToFileURL(path).href, type: change }];
    void this.server.sendNotification('workspace/didChangeWatchedFiles', { changes });
  }

  #publish(uri: string, items: readonly lsp.Diagnostic[]): void {
    if (this.#pulls) return;
    void this.editor.sendNotification('textDocument/publishDiagnostics', {
      uri,
      diagnostics: items,
    });
  }

  #publishSoon(): void {
    if (this.#pulls) return;
    clearTimeout(this.#publishing);
    this.#publishing = setTimeout(() => {
      for (const document of this.#documents.open) {
        const { uri } = document;
        this.request(
          'textDocument/diagnostic',
          { textDocument: { uri } },
          CancellationToken.None,
        ).then(
          (report) => {
            if (this.#documents.open.includes(document))
              this.#publish(uri, (report as lsp.FullDocumentDiagnosticReport).items);
          },
          // The server cancels a request that an edit overtakes, and that edit asks again.
          () => {},
        );
      }
    }, TYPING_PAUSE_MS);
  }
}

/** A message with no parameters must have no list of them either. */
function send<T>(
  to: MessageConnection,
  method: string,
  params: object | undefined,
  token = CancellationToken.None,
): Promise<T> {
  return to.sendRequest(method, ...(params ? [params] : []), token);
}
