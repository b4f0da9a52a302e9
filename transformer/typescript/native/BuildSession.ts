import { EOL } from 'node:os';
import type { InstalledTypeScript } from '../../project/compilers';
import { Reporter } from '../builds/Reporter';
import type { Request } from '../builds/Request';
import type { Api, Diagnostic, Server } from './api';
import { splitArgs, type Switches } from './commandLine';
import { BuildDisk } from './BuildDisk';
import { LastingServer } from './LastingServer';

/** What the passes of a watch share. */
export class BuildSession {
  readonly reporter: Reporter;
  readonly disk: BuildDisk;
  readonly switches: Switches;
  /** The other arguments for the compiler. */
  readonly args: readonly string[];
  readonly #lasting: LastingServer;

  constructor(
    readonly typescript: InstalledTypeScript,
    readonly api: Api,
    readonly request: Request,
  ) {
    [this.switches, this.args] = splitArgs(request);
    this.reporter = new Reporter(request);
    this.disk = new BuildDisk(request, api);
    const { runExternalCode } = this.switches;
    this.#lasting = new LastingServer(
      () => new api.API({ fs: this.disk.callbacks, runExternalCode }),
    );
  }

  /** Starts on first use, and again after `stop`. */
  get server(): Server {
    return this.#lasting.server;
  }

  stop(): void {
    this.#lasting.close();
  }

  print(diagnostics: readonly Diagnostic[]): void {
    if (this.switches.quiet) return;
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
