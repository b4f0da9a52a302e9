// A language server that stands between an editor and the project's TypeScript 7 server.
import { spawn } from 'node:child_process';
import { createMessageConnection, ErrorCodes, ResponseError } from 'vscode-jsonrpc/node';
import type * as lsp from 'vscode-languageserver-protocol';
import { requireTypeScript, tscOf, type InstalledTypeScript } from '../../project/compilers';
import { pathOf } from './paths';
import { EditorSession } from './EditorSession';

const ERROR = 1;

function rootsOf(start: lsp.InitializeParams): string[] {
  const { rootUri } = start as { rootUri?: string };
  const uris = start.workspaceFolders?.map(({ uri }) => uri) ?? (rootUri ? [rootUri] : []);
  return uris.map(pathOf);
}

function findServer(folder: string): InstalledTypeScript {
  const typescript = requireTypeScript('ts-with lsp', folder);
  if (typescript.isNative) return typescript;
  throw new Error(
    `ts-with lsp needs TypeScript 7, not ${typescript.version}. Use a server that runs tsserver, ` +
      'such as typescript-language-server or vtsls, with the settings in ts-with/docs/editors.md.',
  );
}

export function serve(): void {
  const editor = createMessageConnection(process.stdin, process.stdout);
  let session: EditorSession | undefined;
  let isShutDown = false;

  function begin(start: lsp.InitializeParams): EditorSession {
    const roots = rootsOf(start);
    const typescript = findServer(roots[0] ?? process.cwd());
    // It ends when its input does, which is when this process has.
    const child = spawn(process.execPath, [tscOf(typescript), '--lsp', '--stdio'], {
      stdio: ['pipe', 'pipe', 'inherit'],
    });
    child.on('exit', (code, signal) => {
      if (isShutDown) return;
      const message = `ts-with: the TypeScript server has stopped (${signal ?? `exit code ${code}`}). Restart the language server.`;
      void editor
        .sendNotification('window/showMessage', { type: ERROR, message })
        .finally(() => process.exit(1));
    });
    const server = createMessageConnection(child.stdout, child.stdin);
    const begun = new EditorSession(editor, server, typescript, start, roots);
    server.listen();
    return begun;
  }

  editor.onRequest('initialize', (start: lsp.InitializeParams) => {
    try {
      session = begin(start);
    } catch (error) {
      return new ResponseError(ErrorCodes.InternalError, (error as Error).message);
    }
    return session.initialize();
  });
  editor.onRequest((method, params, token) => {
    isShutDown ||= method === 'shutdown';
    if (session) return session.request(method, params, token);
    return new ResponseError(ErrorCodes.ServerNotInitialized, 'The server is not initialized.');
  });
  editor.onNotification('exit', () => process.exit(isShutDown ? 0 : 1));
  editor.onNotification((method, params) => session?.notify(method, params));
  editor.onClose(() => process.exit(isShutDown ? 0 : 1));
  editor.listen();
}
