// One editor, and the TypeScript 7 server behind it.
import { pathToFileURL } from 'node:url';
import { CancellationToken, ResponseError, type MessageConnection } from 'vscode-jsonrpc/node';
import type * as lsp from 'vscode-languageserver-protocol';
import type { InstalledTypeScript } from '../../project/compilers';
import { apiOf } from './api';
import type { Call, Features } from './call';
import { Documents } from './Documents';
import { diagnostics } from './features/diagnostics';
import { edits } from './features/edits';
import { layout } from './features/layout';
import { navigation } from './features/navigation';
import { reading } from './features/reading';
import { pathOf } from './paths';
import { programsOf } from './programs';
import { warningsFrom } from './warnings';
import { Workspace } from './Workspace';

const TYPING_PAUSE_MS = 150;
/** These need no other file, or must not wait. The diagnostics that follow an edit check the program. */
const WHILE_TYPING =
  /completion|signatureHelp|[fF]ormatting|(?:folding|selection|linkedEditing)Range|documentSymbol/;
/** To answer these, the server may load more projects. */
const ACROSS_PROJECTS = /rename|references|implementation|incomingCalls|^codeLens|^workspace/i;
const RENAMES = /\/(?:rename|willRenameFiles)$/;
const CONTENT_MODIFIED = -32801;
const REFRESH = 'workspace/diagnostic/refresh';

interface About {
  readonly textDocument?: { readonly uri: string };
  /** What the server noted in something that it is now to resolve. */
  readonly data?: { readonly uri?: string; readonly fileName?: string };
}

export class EditorSession {
  readonly #documents: Documents;
  readonly #features: Features;
  readonly #workspace: Workspace;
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
    this.#pulls = !!start.capabilities.textDocument?.diagnostic;
    this.#documents = new Documents(server, typescript.version);
    const api = apiOf(server, typescript);
    this.#workspace = new Workspace(server, this.#documents, programsOf(api), roots);
    const warningsOf = warningsFrom(api, this.#documents);
    this.#features = {
      ...reading,
      ...navigation,
      ...edits(warningsOf, this.#workspace, start.capabilities),
      ...layout(server),
      'textDocument/diagnostic': (call: Call) => diagnostics(call, warningsOf),
    };
    server.onNotification((method, params) => void editor.sendNotification(method, params));
    // The library keeps these two from the handler above.
    for (const method of ['$/progress', '$/logTrace'])
      server.onNotification(method, (params: object) => editor.sendNotification(method, params));
    server.onRequest((method, params) => {
      if (method === REFRESH && !this.#pulls) return this.#publishSoon();
      // These take no parameters. The server gives them an empty object, for which Zed refuses them.
      return send(editor, method, method.endsWith('/refresh') ? undefined : params);
    });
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

  async request(
    method: string,
    params: object | undefined,
    token: CancellationToken,
  ): Promise<unknown> {
    if (!this.#features[method]) return send(this.server, method, params, token);
    try {
      return (await this.#answer(method, params, token)) ?? null;
    } catch (error) {
      // If the request itself is at fault, the server has the code and the words for that.
      if (!(error instanceof ResponseError)) await send(this.server, method, params, token);
      throw error;
    }
  }

  #answer(method: string, params: object | undefined, token: CancellationToken): Promise<unknown> {
    const { textDocument, data } = params as About;
    const uri =
      textDocument?.uri ?? data?.uri ?? (data?.fileName && pathToFileURL(data.fileName).href) ?? '';
    const version = this.#documents.at(pathOf(uri))?.version ?? null;
    // Partial results would reach the editor as progress, in the positions of the expansion.
    const whole = { ...params, partialResultToken: undefined };
    const ask: Call['ask'] = (changed) =>
      send(this.server, method, { ...whole, ...changed }, token);
    const attempt = (): Promise<unknown> => {
      const documentOf = this.#documents.snapshot();
      const document = documentOf(uri);
      if (document.version !== version)
        throw new ResponseError(CONTENT_MODIFIED, 'The file has changed since this request.');
      return this.#features[method]!({ params, document, documentOf, ask } as Call<never>);
    };
    if (WHILE_TYPING.test(method)) return attempt();
    if (ACROSS_PROJECTS.test(method)) this.#workspace.changed();
    return this.#workspace.whenWhole(attempt, RENAMES.test(method));
  }

  notify(method: string, params: object | undefined): void {
    const { textDocument } = (params ?? {}) as lsp.DidOpenTextDocumentParams;
    this.#workspace.changed();
    switch (method) {
      case 'textDocument/didOpen':
        this.#documents.didOpen(textDocument);
        this.#workspace.watchAround(textDocument.uri);
        return this.#publishSoon();
      case 'textDocument/didChange':
        this.#documents.didChange(params as lsp.DidChangeTextDocumentParams);
        return this.#publishSoon();
      case 'textDocument/didClose':
        this.#documents.didClose(textDocument.uri);
        this.#publish(textDocument.uri, []);
        return this.#publishSoon();
      case 'workspace/didChangeWatchedFiles':
        for (const { uri } of (params as lsp.DidChangeWatchedFilesParams).changes)
          this.#documents.refresh(pathOf(uri));
        break;
    }
    void this.server.sendNotification(method, ...(params ? [params] : []));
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
