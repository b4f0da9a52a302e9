// Keeps the server's view of the files current. It reads no file through this process, so a file with
// blocks is open there for as long as it has any, whether or not the editor has it open.
import { pathToFileURL } from 'node:url';
import type { MessageConnection } from 'vscode-jsonrpc/node';
import type * as lsp from 'vscode-languageserver-protocol';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { isExpandable } from '../../core/endings';
import { Expansion } from '../../core/expansion/Expansion';
import { readIfThere } from '../../project/files';
import { mayHaveBlocks } from '../../core/syntax/findBlocks';
import { expansionOptions } from '../../project/pluginEntry';
import { projectOf, type Project } from '../../project/projectOf';
import { Document, type DocumentOf } from './Document';
import { pathOf } from './paths';

const ENDINGS: Partial<Record<string, string>> = { typescript: '.ts', typescriptreact: '.tsx' };

/** A configuration that is being edited may not be readable. The server reports that. */
export function configured(path: string): Project | undefined {
  try {
    return projectOf(path);
  } catch {
    return undefined;
  }
}

export class Documents {
  /** By path, those that are open in the server. */
  readonly #all = new Map<string, Document>();
  /** By URI, the ending that an untitled buffer would be saved with. */
  readonly #endings = new Map<string, string | undefined>();
  #copy: ReadonlyMap<string, Document> | undefined;
  #version = 0;

  constructor(
    private readonly server: MessageConnection,
    private readonly typescript: string,
  ) {}

  /** Those that the editor has open. */
  get open(): Document[] {
    return [...this.#all.values()].filter(({ version }) => version !== null);
  }

  /** Gives `undefined` for a file that the server reads by itself. */
  at(path: string): Document | undefined {
    return this.#all.get(path);
  }

  snapshot(): DocumentOf {
    const all = (this.#copy ??= new Map(this.#all));
    return (uri) => all.get(pathOf(uri)) ?? new Document(uri, null, '', undefined);
  }

  didOpen({ uri, version, text, languageId }: lsp.TextDocumentItem): void {
    if (uri.startsWith('untitled:')) this.#endings.set(uri, ENDINGS[languageId]);
    this.#open(uri, text, languageId);
    this.#set(uri, version, text);
  }

  didChange({ textDocument, contentChanges }: lsp.DidChangeTextDocumentParams): void {
    const { uri, version } = textDocument;
    const before = TextDocument.create(uri, '', 0, this.#all.get(pathOf(uri))?.text ?? '');
    this.#set(uri, version, TextDocument.update(before, contentChanges, 0).getText());
  }

  didClose(uri: string): void {
    this.#read(pathOf(uri));
  }

  /** Follows the disk, for a file that the editor does not have open. */
  refresh(path: string): void {
    if ((this.#all.get(path)?.version ?? null) === null) this.#read(path);
  }

  /**
   * Takes the texts of files on disk, by path, and gives whether the server's view changed. The server
   * updates its program once for any number of changes, if no file opens between them.
   */
  addMany(texts: readonly (readonly [string, string])[]): boolean {
    const news = texts.flatMap(([path, text]) => {
      const known = this.#all.get(path);
      if (known && (known.version !== null || known.text === text)) return [];
      const document = this.#document(known?.uri ?? pathToFileURL(path).href, null, text);
      return known || document.expansion ? document : [];
    });
    for (const { uri, text } of news) this.#open(uri, text);
    for (const document of news) this.#put(document);
    return news.length > 0;
  }

  /** Refreshes those in a folder that may have gone. */
  refreshAll(folder: string): void {
    for (const path of this.#all.keys()) if (path.startsWith(folder)) this.refresh(path);
  }

  /** Expands each again, after a change of options. */
  reconfigure(): void {
    for (const { uri, version, text, expansion } of this.#all.values())
      if (expansion) this.#set(uri, version, text);
  }

  #read(path: string): void {
    const text = (isExpandable(path) && readIfThere(path)) || '';
    if (mayHaveBlocks(text)) this.#open(pathToFileURL(path).href, text);
    const known = this.#all.get(path);
    if (known) this.#set(known.uri, null, text);
  }

  #document(uri: string, version: number | null, text: string): Document {
    if (!mayHaveBlocks(text)) return new Document(uri, version, text, undefined);
    const path = pathOf(uri);
    const options = configured(path)?.config.compilerOptions ?? {};
    const { shape, noImplicitAny, isNative } = expansionOptions(options, this.typescript);
    const name = path + (this.#endings.get(uri) ?? '');
    const expansion = Expansion.of(text, name, { shape, noImplicitAny, isNative });
    return new Document(uri, version, text, expansion);
  }

  #send(method: string, textDocument: object, more?: object): void {
    void this.server.sendNotification(`textDocument/${method}`, { textDocument, ...more });
  }

  /** With the user's text, which the server may already have. */
  #open(
    uri: string,
    text: string,
    languageId = uri.endsWith('x') ? 'typescriptreact' : 'typescript',
  ): void {
    const path = pathOf(uri);
    if (this.#all.has(path)) return;
    this.#all.set(path, new Document(uri, null, text, undefined));
    this.#send('didOpen', { uri, version: ++this.#version, languageId, text });
  }

  #set(uri: string, version: number | null, text: string): void {
    if (this.#all.has(pathOf(uri))) this.#put(this.#document(uri, version, text));
  }

  #put(document: Document): void {
    const { uri, version } = document;
    const path = pathOf(uri);
    const known = this.#all.get(path)!;
    this.#copy = undefined;

    if (version === null && !document.expansion) {
      this.#all.delete(path);
      return this.#send('didClose', { uri });
    }
    this.#all.set(path, document);
    const text = document.codeText;
    if (text !== known.codeText)
      this.#send('didChange', { uri, version: ++this.#version }, { contentChanges: [{ text }] });
  }
}
