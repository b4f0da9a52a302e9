// The protocol cannot ask which files a program holds, so that comes from the same server's API.
import { isAbsolute } from 'node:path';
import type { MessageConnection } from 'vscode-jsonrpc/node';
import { isExpandable } from '../../core/endings';
import type { InstalledTypeScript } from '../../project/peers';
import { importApi } from '../../typescript/native/api';
import { normalPath } from './paths';

interface LoadedProject {
  readonly configFileName: string | undefined;
  readonly program: { getSourceFileNames(): Promise<readonly string[]> };
}

interface Api {
  getCurrentLanguageServerSnapshot(): Promise<{
    getProjects(): readonly LoadedProject[];
    dispose(): Promise<void>;
  }>;
}

export interface Program {
  /** Otherwise it is the server's own, for the open files that no tsconfig.json takes in. */
  readonly isConfigured: boolean;
  /** The paths of its files that could have blocks. */
  readonly sources: readonly string[];
}

/** Those that the server has loaded. The API has its own pipe, so ask after an answer of the server's. */
export type ListPrograms = () => Promise<Program[]>;

async function connectApi(
  server: MessageConnection,
  typescript: InstalledTypeScript,
): Promise<Api> {
  const opening = server.sendRequest<object>('custom/initializeAPISession', {});
  const loading = importApi<{ API: { fromLSPConnection(session: object): Promise<Api> } }>(
    typescript,
    'async',
  );
  const [session, { API }] = await Promise.all([opening, loading]);
  return API.fromLSPConnection(session);
}

async function describe({ configFileName, program }: LoadedProject): Promise<Program> {
  const names = await program.getSourceFileNames();
  const sources = names.filter((name) => isExpandable(name) && isAbsolute(name)).map(normalPath);
  return { isConfigured: !!configFileName, sources };
}

export function programsOf(
  server: MessageConnection,
  typescript: InstalledTypeScript,
): ListPrograms {
  let api: Promise<Api> | undefined;
  return async () => {
    api ??= connectApi(server, typescript);
    const snapshot = await (await api).getCurrentLanguageServerSnapshot();
    try {
      return await Promise.all(snapshot.getProjects().map(describe));
    } finally {
      await snapshot.dispose();
    }
  };
}
