import { EOL } from 'node:os';
import { Reporter } from '../builds/Reporter';
import type { Request } from '../builds/Request';
import type { Api, Diagnostic, Server } from './api';
import { Disk } from './Disk';

/** What the passes of a watch share. */
export class Session {
  readonly reporter: Reporter;
  readonly disk: Disk;
  #server: Server | undefined;

  constructor(
    readonly api: Api,
    readonly request: Request,
  ) {
    this.reporter = new Reporter(request);
    this.disk = new Disk(request, api);
  }

  /** Starts on first use, and again after `stop`. */
  get server(): Server {
    return (this.#server ??= new this.api.API({ fs: this.disk.callbacks }));
  }

  stop(): void {
    const server = this.#server;
    this.#server = undefined;
    try {
      server?.close();
    } catch {
      // It has died already.
    }
  }

  print(diagnostics: readonly Diagnostic[]): void {
    const { api, reporter, server } = this;
    const host = {
      getCurrentDirectory: () => server.getCurrentDirectory(),
      getCanonicalFileName: (name: string) => server.getCanonicalFileName(name),
      getNewLine: () => EOL,
    };
    const format = (diagnostic: Diagnostic): string =>
      reporter.pretty
        ? api.formatDiagnosticsWithColorAndContext([diagnostic], host) + EOL
        : api.formatDiagnostics([diagnostic], host);
    reporter.write(diagnostics.map(format).join(''));
  }
}
