import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { isFile, statOf } from '../../project/files';
import { parentOf } from '../../project/paths';
import { isReadLater, MemoryFiles } from '../builds/MemoryFiles';
import { NEWER_THAN_ANY_OUTPUT, type Request } from '../builds/Request';
import {
  ERROR,
  type Api,
  type Diagnostic,
  type FileStats,
  type FileSystem,
  type UseOS,
} from './api';
import { BuildInfoFiles } from './BuildInfoFiles';
import { Restorer, type OutputFile } from './outputs';
import { Sources } from './Sources';
import type { Watcher } from './Watcher';

const COULD_NOT_WRITE = 5033;

function holdsText(path: string, text: string): boolean {
  return isFile(path) && readFileSync(path, 'utf8') === text;
}

/** The disk as the compiler sees it. */
export class BuildDisk {
  readonly buildInfo: BuildInfoFiles;
  /** The text to give in place of a project's tsconfig.json. */
  readonly configs = new Map<string, string>();
  /** Whether a project may be skipped by the dates of its files, as under `tsc -b`. */
  trustsDates = false;
  /** The outputs of this pass, and the errors for those that could not be written. */
  emitted: string[] = [];
  failures: Diagnostic[] = [];
  sources: Sources;
  watcher: Watcher | undefined;
  readonly #memory = new MemoryFiles();
  #restorer = new Restorer();
  #reads: string[] | undefined;
  /** A watch may compile a project whole, but must not disturb what watches its output. */
  #skipsUnchanged = false;

  constructor(
    private readonly request: Request,
    private readonly api: Api,
  ) {
    this.sources = new Sources(api.version, request.watch);
    this.buildInfo = new BuildInfoFiles(request);
  }

  /** Forgets what the last pass read and wrote. */
  beginPass(watcher: Watcher | undefined): Sources {
    this.configs.clear();
    this.emitted = [];
    this.failures = [];
    this.#restorer = new Restorer();
    this.#skipsUnchanged = !!this.watcher;
    this.watcher?.close();
    this.watcher = watcher;
    return (this.sources = this.sources.next());
  }

  /** Each call is a round trip between processes, so a plain build does without those for look-ups. */
  get callbacks(): FileSystem {
    const { emit, watch } = this.request;
    const { useOS } = this.api;
    const memory = this.#memory;
    const exists = (inMemory: (path: string) => boolean): FileSystem['fileExists'] =>
      emit && !watch ? useOS : (path) => (this.watcher?.lookedFor(path), inMemory(path) || useOS);
    return {
      readFile: (path) => this.#read(path),
      writeFile: (path, text) => this.#write(path, text),
      fileExists: exists((path) => !!memory.file(path)),
      directoryExists: exists((path) => memory.hasFolder(path)),
      realpath: emit ? useOS : (path) => (memory.file(path) ? memory.realpath(path) : useOS),
      getAccessibleEntries: watch ? (path) => (this.watcher?.listed(path), useOS) : useOS,
      stat: (path) => this.#stat(path) ?? useOS,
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

  /** Writes those of a project's outputs that have changed, between builds. It throws if it cannot. */
  update(configPath: string, outputs: readonly OutputFile[]): void {
    const changes = outputs
      .flatMap((output) => this.#restored(output) ?? output)
      .filter(({ path, text }) => !holdsText(path, text));
    // First, so that no interruption leaves build info that stands for other output.
    if (changes.length > 0) this.buildInfo.discard(configPath);
    for (const { path, text } of changes) {
      this.watcher?.wrote(path);
      writeFileSync(path, text);
    }
  }

  /** What is ready to be written in place of an output, unless that needs no change. */
  #restored(output: OutputFile): OutputFile[] | undefined {
    const expansion = this.sources.expansionBehind(output.path);
    return expansion && this.#restorer.take(output, expansion);
  }

  #stat(path: string): FileStats | undefined {
    const isDistrusted = !this.trustsDates && this.sources.projects.has(path);
    const stats = isDistrusted ? statOf(path) : this.buildInfo.statsAsRead(path);
    if (!stats) return undefined;
    const { mode, size, mtime } = stats;
    return { mode, size, mtime: isDistrusted ? NEWER_THAN_ANY_OUTPUT : mtime };
  }

  #read(path: string): string | undefined | UseOS {
    if (this.buildInfo.has(path)) return this.buildInfo.read(path, this.sources);
    this.#reads?.push(path);
    this.watcher?.read(path);
    return (
      this.configs.get(path) ??
      this.#memory.file(path)?.text ??
      this.sources.read(path) ??
      this.api.useOS
    );
  }

  /** Output is restored on its way to the disk, so that no other process can find it otherwise. */
  #write(path: string, text: string): undefined | UseOS {
    if (this.buildInfo.has(path) && !this.buildInfo.write(path, text)) return undefined;
    const ready = this.#restored({ path, text });
    if (!ready) return this.#keeps({ path, text }) ? this.api.useOS : undefined;
    for (const output of ready) if (this.#keeps(output)) this.#writeRestored(output);
    return undefined;
  }

  /** Notes an output, and gives whether it is to be written to the disk. */
  #keeps({ path, text }: OutputFile): boolean {
    if (!this.request.emit) {
      if (isReadLater(path)) this.#memory.write(path, text);
      return false;
    }
    this.watcher?.wrote(path);
    this.emitted.push(path);
    return !(this.#skipsUnchanged && holdsText(path, text));
  }

  #writeRestored({ path, text: restored }: OutputFile): void {
    try {
      mkdirSync(parentOf(path), { recursive: true });
      writeFileSync(path, restored);
    } catch (error) {
      const text = `Could not write file '${path}': ${(error as Error).message}.`;
      this.failures.push({ category: ERROR, code: COULD_NOT_WRITE, text, pos: 0, end: 0 });
    }
  }
}
