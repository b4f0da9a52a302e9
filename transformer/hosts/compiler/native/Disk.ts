import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { isBuildInfo, stamped, unstamped } from '../buildInfo';
import { isDeclaration, type MemoryFiles } from '../MemoryFiles';
import type { Options, Projects } from '../projects';
import type { Request } from '../Request';
import { ERROR, type Diagnostic, type FileSystem, type UseOS } from './api';
import { expansionBehind, restoreEmitted } from './outputs';
import type { Sources } from './Sources';
import type { Watcher } from './Watcher';

/**
 * `tsc -b` skips a project by the dates of its files, unless the last build had errors. This makes
 * it compare contents, as `tsc -p` and `tsc -w` do. It still compiles only what has changed.
 */
function distrustDates(buildInfo: string): string {
  return JSON.stringify({ ...(JSON.parse(buildInfo) as object), errors: true });
}

/** The disk as the compiler sees it during one pass. */
export class Disk {
  readonly failures: Diagnostic[] = [];
  #projects: Projects = new Map();
  /** A watch makes every project incremental, but leaves only the build info that was asked for. */
  #isSaved: (buildInfo: string) => boolean = () => this.request.emit;
  #reads: string[] | undefined;

  constructor(
    private readonly request: Request,
    private readonly useOS: UseOS,
    private readonly sources: Sources,
    private readonly memory: MemoryFiles,
    private readonly watcher?: Watcher,
  ) {}

  /** Each callback is a round trip between processes, so a plain build has only two. */
  get callbacks(): FileSystem {
    const { request, useOS, memory, watcher } = this;
    const direct = request.emit && !watcher;
    const exists = (inMemory: (path: string) => boolean): FileSystem['fileExists'] =>
      direct ? useOS : (path) => (watcher?.lookedFor(path), inMemory(path) || useOS);
    return {
      readFile: (path) => this.#read(path),
      writeFile: (path, text) => this.#write(path, text),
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

  /** Call this between reading the configuration and building. */
  configure(projects: Projects, buildInfoOf: (options: Options) => string | undefined): void {
    this.#projects = projects;
    if (!this.request.emit || !this.watcher) return;
    const wanted = new Set([...projects.values()].map(({ options }) => buildInfoOf(options)));
    this.#isSaved = (path) => wanted.has(path);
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
    if (isBuildInfo(path, this.#projects.values())) return this.#readBuildInfo(path);
    this.#reads?.push(path);
    this.watcher?.read(path);
    return this.memory.file(path)?.text ?? this.sources.read(path) ?? this.useOS;
  }

  #readBuildInfo(path: string): string | undefined {
    try {
      const text = this.#isSaved(path)
        ? unstamped(readFileSync(path, 'utf8'))
        : this.memory.file(path)?.text;
      const likeTscB = this.#projects.size > 1 && !this.watcher;
      return text === undefined || likeTscB ? text : distrustDates(text);
    } catch {
      // Without it, everything is compiled.
      return undefined;
    }
  }

  #write(path: string, text: string): undefined | UseOS {
    if (this.request.emit) this.watcher?.wrote(path);
    if (isBuildInfo(path, this.#projects.values())) {
      if (!this.#isSaved(path)) this.memory.write(path, text);
      else if (this.failures.length === 0) this.#save(path, stamped(text));
      return undefined;
    }
    if (!this.request.emit && !isDeclaration(path)) return undefined;
    const expansion = expansionBehind(path, this.#projects, this.sources.expansions);
    const restored = expansion ? restoreEmitted(path, text, expansion) : text;
    if (!this.request.emit) return void this.memory.write(path, restored);
    return restored === text ? this.useOS : void this.#save(path, restored);
  }

  #save(path: string, text: string): void {
    try {
      mkdirSync(dirname(path), { recursive: true });
      writeFileSync(path, text);
    } catch (error) {
      const message = `Could not write file '${path}': ${(error as Error).message}.`;
      this.failures.push({ category: ERROR, code: 5033, text: message, pos: 0, end: 0 });
    }
  }
}
