// The protocol cannot ask about types, so warnings come from the same server's API.
import type { MessageConnection } from 'vscode-jsonrpc/node';
import { findWarningsAsync, isUnchecked, type Warning } from '../../core/warnings';
import type { InstalledTypeScript } from '../../project/peers';
import { importApi, type CheckedProject } from '../../typescript/native/api';
import type { Document } from './Document';

interface Session {
  getCurrentLanguageServerSnapshot(): Promise<{
    getDefaultProjectForFile(file: { uri: string }): Promise<CheckedProject | undefined>;
    dispose(): Promise<void>;
  }>;
}

interface Api {
  readonly API: { fromLSPConnection(options: object): Promise<Session> };
}

/** @param answered An answer of the server's. The API has its own pipe, and could overtake an edit. */
export type WarningsOf = (document: Document, answered?: Promise<unknown>) => Promise<Warning[]>;

export function warningsFrom(
  server: MessageConnection,
  typescript: InstalledTypeScript,
): WarningsOf {
  let session: Promise<Session> | undefined;
  async function connect(): Promise<Session> {
    const [{ pipe }, { API }] = await Promise.all([
      server.sendRequest<{ pipe: string }>('custom/initializeAPISession', {}),
      importApi<Api>(typescript, 'async'),
    ]);
    return API.fromLSPConnection({ pipe });
  }

  return async ({ expansion, uri }, answered) => {
    if (!expansion || isUnchecked(expansion)) return [];
    const [api] = await Promise.all([(session ??= connect()), answered]);
    const snapshot = await api.getCurrentLanguageServerSnapshot();
    try {
      const project = await snapshot.getDefaultProjectForFile({ uri });
      const file = await Promise.resolve(project?.program.getSourceFile(expansion.fileName));
      // If the user has typed on, the editor asks again.
      if (file?.text !== expansion.code) return [];
      return await findWarningsAsync(expansion, file, project!.checker);
    } finally {
      await snapshot.dispose();
    }
  };
}
