import { readFileSync, writeFileSync } from 'node:fs';
import { stamped, unstamped } from '../builds/receipts';
import { isReadLater, MemoryFiles } from '../builds/MemoryFiles';
import type { Request } from '../builds/Request';
import type { Api, FileSystem, UseOS } from './api';
import { Sources } from './Sources';
import type { Watcher } from './Watcher';

/** The paths of the projects' build-info files. */
export interface BuildInfo {
  readonly saved: ReadonlySet<string>;
  /** Those of a check, and those that a watch has and the user did not ask for. */
  readonly inMemory: ReadonlySet<string>;
  /** Whether a project may be skipped by the dates of its files, as under `tsc -b`. */
  readonly trustsDates: boolean;
}

/**
 * The compiler goes by dates unless the last build had errors. This makes it compare contents, as
 * `tsc -p` and `tsc -w` do. It still compiles only what has changed.
 */
function distrustDates(buildInfo: string): string {
  return JSON.stringify({ ...(JSON.parse(buildInfo) as object), errors: true });
}

/** The disk as the compiler sees it. */
export class Disk {
  /** Set this between reading the configuration and building. */
  buildInfo: BuildInfo = { saved: new Set(), inMemory: new Set(), trustsDates: false };
  /** The text to give in place of a project's tsconfig.json. */
  readonly configs = new Map<string, string>();
  sources: Sources;
  watcher: Watcher | undefined;
  readonly #memory = new MemoryFiles();
  #reads: string[] | undefined;

  constructor(
    private readonly request: Request,
    private readonly api: Api,
  ) {
    this.sources = new Sources(api.version, request.watch);
  }

  /** Forgets what the last pass read. */
  beginPass(watcher: Watcher | undefined): Sources {
    this.configs.clear();
    this.watcher?.close();
    this.watcher = watcher;
    return (this.sources = this.sources.next());
  }

  /** Each call is a round trip between processes, so a plain build has only one callback. */
  get callbacks(): FileSystem {
    const { emit, watch } = this.request;
    const { useOS } = this.api;
    const memory = this.#memory;
    const direct = emit && !watch;
    const exists = (inMemory: (path: string) => boolean): FileSystem['fileExists'] =>
      direct ? useOS : (path) => (this.watcher?.lookedFor(path), inMemory(path) || useOS);
    return {
      readFile: (path) => this.#read(path),
      writeFile: direct ? useOS : (path, text) => this.#write(path, text),
      fileExists: exists((path) => !!memory.file(path)),
      directoryExists: exists((path) => memory.hasFolder(path)),
      realpath: emit ? useOS : (path) => (memory.file(path) ? memory.realpath(path) : useOS),
      getAccessibleEntries: watch ? (path) => (this.watcher?.listed(path), useOS) : useOS,
      stat: useOS,
      removeFile: useOS,
    };
  }

  /** The result of `action`, and the files that the compiler read for it. */
  recordReads<T>(action: () => T): [T, string[]] {
    const reads = (this.#reads = []);
    try {
      return [action(), reads];
    } finally {
      this.#reads = undefined;
    }
  }

  #read(path: string): string | undefined | UseOS {
    const { saved, inMemory } = this.buildInfo;
    if (saved.has(path) || inMemory.has(path)) return this.readBuildInfo(path);
    this.#reads?.push(path);
    this.watcher?.read(path);
    return (
      this.configs.get(path) ??
      this.#memory.file(path)?.text ??
      this.sources.read(path) ??
      this.api.useOS
    );
  }

  readBuildInfo(path: string): string | undefined {
    const { saved, trustsDates } = this.buildInfo;
    try {
      const text = saved.has(path)
        ? unstamped(readFileSync(path, 'utf8'))
        : this.#memory.file(path)?.text;
      return text === undefined || trustsDates ? text : distrustDates(text);
    } catch {
      // Without it, everything is compiled.
      return undefined;
    }
  }

  writeBuildInfo(path: string, text: string): void {
    if (this.#write(path, text)) writeFileSync(path, stamped(text));
  }

  #write(path: string, text: string): undefined | UseOS {
    const isKept = this.buildInfo.inMemory.has(path);
    if (this.request.emit && !isKept) {
      this.watcher?.wrote(path);
      return this.api.useOS;
    }
    if (isKept || isReadLater(path)) this.#memory.write(path, text);
    return undefined;
  }
}
