// The protocol cannot ask about types, so warnings come from the same server's API.
import { fileURLToPath } from 'node:url';
import type { MessageConnection } from 'vscode-jsonrpc/node';
import { findWarnings, isSuspect, type Warning } from '../../core/warnings';
import { answerLater, type Enums } from '../../core/warnings/compiler';
import type { InstalledTypeScript } from '../../project/peers';
import { entryOf } from '../../project/pluginEntry';
import { importApi, type CheckedProject } from '../../typescript/native/api';
import type { Document } from './Document';
import { configured } from './Documents';

interface Session {
  getCurrentLanguageServerSnapshot(): Promise<{
    getDefaultProjectForFile(file: { uri: string }): Promise<CheckedProject | undefined>;
    dispose(): Promise<void>;
  }>;
}

interface Api extends Omit<Enums, 'SyntaxKind'> {
  readonly API: { fromLSPConnection(options: object): Promise<Session> };
}

/** @param answered An answer of the server's. The API has its own pipe, and could overtake an edit. */
export type WarningsOf = (document: Document, answered?: Promise<unknown>) => Promise<Warning[]>;

export function warningsFrom(
  server: MessageConnection,
  typescript: InstalledTypeScript,
): WarningsOf {
  let connection: Promise<{ session: Session; enums: Enums }> | undefined;
  async function connect(): Promise<{ session: Session; enums: Enums }> {
    const [{ pipe }, api, { SyntaxKind }] = await Promise.all([
      server.sendRequest<{ pipe: string }>('custom/initializeAPISession', {}),
      importApi<Api>(typescript, 'async'),
      importApi<Pick<Enums, 'SyntaxKind'>>(typescript, 'ast'),
    ]);
    return { session: await api.API.fromLSPConnection({ pipe }), enums: { ...api, SyntaxKind } };
  }

  return async ({ expansion, uri, text, codeText }, answered) => {
    if (!expansion && !uri.startsWith('file:')) return [];
    const fileName = expansion?.fileName ?? fileURLToPath(uri);
    const { levels } = entryOf(configured(fileName)?.config.compilerOptions ?? {});
    if (!isSuspect({ fileName, text, expansion }, levels, true)) return [];
    const [{ session, enums }] = await Promise.all([(connection ??= connect()), answered]);
    const snapshot = await session.getCurrentLanguageServerSnapshot();
    try {
      const project = await snapshot.getDefaultProjectForFile({ uri });
      const file = await Promise.resolve(project?.program.getSourceFile(fileName));
      // If the user has typed on, the editor asks again.
      if (file?.text !== codeText) return [];
      return await answerLater(
        findWarnings(file, expansion, { checker: project!.checker, enums, levels }),
      );
    } finally {
      await snapshot.dispose();
    }
  };
}
