import { readFileSync } from 'node:fs';
import { unstamped } from '../buildInfo';
import { isDeclaration, type MemoryFiles } from '../MemoryFiles';
import type { Request } from '../Request';
import type { FileSystem, UseOS } from './api';
import type { Sources } from './Sources';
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

/** The disk as the compiler sees it during one pass. */
export class Disk {
  /** Set this between reading the configuration and building. */
  buildInfo: BuildInfo = { saved: new Set(), inMemory: new Set(), trustsDates: false };
  /** The text to give in place of a project's tsconfig.json. */
  readonly configs = new Map<string, string>();
  #reads: string[] | undefined;

  constructor(
    private readonly request: Request,
    private readonly useOS: UseOS,
    private readonly sources: Sources,
    private readonly memory: MemoryFiles,
    private readonly watcher?: Watcher,
  ) {}

  /** Each call is a round trip between processes, so a plain build has only one callback. */
  get callbacks(): FileSystem {
    const { request, useOS, memory, watcher } = this;
    const direct = request.emit && !watcher;
    const exists = (inMemory: (path: string) => boolean): FileSystem['fileExists'] =>
      direct ? useOS : (path) => (watcher?.lookedFor(path), inMemory(path) || useOS);
    return {
      readFile: (path) => this.#read(path),
      writeFile: direct ? useOS : (path, text) => this.#write(path, text),
      fileExists: exists((path) => !!memory.file(path)),
      directoryExists: exists((path) => memory.hasFolder(path)),
      realpath: request.emit
        ? useOS
        : (path) => (memory.file(path) ? memory.realpath(path) : useOS),
      getAccessibleEntries: watcher ? (path) => (watcher.listed(path), useOS) : useOS,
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
    if (saved.has(path) || inMemory.has(path)) return this.#readBuildInfo(path);
    this.#reads?.push(path);
    this.watcher?.read(path);
    return (
      this.configs.get(path) ??
      this.memory.file(path)?.text ??
      this.sources.read(path) ??
      this.useOS
    );
  }

  #readBuildInfo(path: string): string | undefined {
    const { saved, trustsDates } = this.buildInfo;
    try {
      const text = saved.has(path)
        ? unstamped(readFileSync(path, 'utf8'))
        : this.memory.file(path)?.text;
      return text === undefined || trustsDates ? text : distrustDates(text);
    } catch {
      // Without it, everything is compiled.
      return undefined;
    }
  }

  #write(path: string, text: string): undefined | UseOS {
    const isKept = this.buildInfo.inMemory.has(path);
    if (this.request.emit && !isKept) {
      this.watcher?.wrote(path);
      return this.useOS;
    }
    if (isKept || isDeclaration(path)) this.memory.write(path, text);
    return undefined;
  }
}
