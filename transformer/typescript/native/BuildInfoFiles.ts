// The build-info files of a session's projects. Their text is the compiler's own, and is never looked into.
import { existsSync, type Stats } from 'node:fs';
import { readIfThere, statOf } from '../../project/files';
import type { Options } from '../builds/projects';
import {
  digestOf,
  receiptFor,
  withdrawReceipt,
  writeReceipt,
  type Expanded,
} from '../builds/receipts';
import type { Request } from '../builds/Request';
import type { Server } from './api';
import type { Sources } from './Sources';

interface BuildInfoFile {
  readonly configPath: string;
  /** Otherwise it is kept in memory: that of a check, or one that only a watch wants. */
  readonly isSaved: boolean;
  /** What the compiler has written in this pass. */
  written?: string;
  /** As it was before the compiler read it. */
  stats?: Stats;
}

/** A build-info file's text, and what its receipt says. */
interface Kept {
  readonly text: string;
  readonly expanded: Expanded;
}

function readSaved(path: string): Kept | undefined {
  const text = readIfThere(path);
  const receipt = text && receiptFor(path, text);
  return receipt ? { text, expanded: receipt.expanded } : undefined;
}

function hasMaps({ sourceMap, inlineSourceMap, declarationMap }: Options): boolean {
  return !!(sourceMap || inlineSourceMap || declarationMap);
}

export class BuildInfoFiles {
  readonly #files = new Map<string, BuildInfoFile>();
  readonly #memory = new Map<string, Kept>();

  constructor(private readonly request: Request) {}

  /** Call this between reading the configuration and building. */
  locate(server: Server, { projects }: Sources): void {
    const { emit, solution } = this.request;
    this.#files.clear();
    for (const [configPath, { options }] of projects) {
      const path = server.getTsBuildInfoEmitOutputFilePath({ ...options, incremental: true });
      const isSaved = emit && !!(solution ?? (options.incremental || options.composite));
      if (path) this.#files.set(path, { configPath, isSaved });
    }
  }

  has(path: string): boolean {
    return this.#files.has(path);
  }

  /** Nothing, if the compiler must not rely on its last build. */
  read(path: string, sources: Sources): string | undefined {
    const file = this.#files.get(path)!;
    file.stats = statOf(path);
    // Finding nothing to do, the compiler would renew the date of the file on the disk, which `-b` goes by.
    if (!file.isSaved && file.stats) return undefined;
    const kept = file.isSaved ? readSaved(path) : this.#memory.get(path);
    // Heads that are laid out differently can have one expansion, which would keep its old source map.
    const hasHiddenChange = Object.entries(kept?.expanded ?? {}).some(
      ([name, { source, code }]) =>
        digestOf(readIfThere(name) ?? '') !== source && digestOf(sources.read(name) ?? '') === code,
    );
    return hasHiddenChange ? undefined : kept?.text;
  }

  /**
   * The compiler asks for the date after the text. Another build may have written the file in between, and the
   * old text with the new date would pass a project that has errors as up to date.
   */
  statsAsRead(path: string): Stats | undefined {
    const file = this.#files.get(path);
    return file?.written === undefined ? file?.stats : undefined;
  }

  /** Gives whether the text belongs on the disk. */
  write(path: string, text: string): boolean {
    const file = this.#files.get(path)!;
    file.written = text;
    return file.isSaved;
  }

  /** Whether a project has a build-info file that the compiler will not be shown. */
  isAnyWithheld(sources: Sources): boolean {
    return [...this.#files.keys()].some((path) => existsSync(path) && !this.read(path, sources));
  }

  wasWritten(project: string): boolean {
    return [...this.#files.values()].some((file) => file.configPath === project && file.written);
  }

  /** Call this last, so that the build after an interrupted one compiles everything. */
  writeReceipts(sources: Sources): void {
    for (const [path, { configPath, isSaved, written }] of this.#files) {
      if (written === undefined) continue;
      const { options } = sources.projects.get(configPath)!;
      const mapped = hasMaps(options) ? sources.expansionsOf(configPath) : [];
      const digests = mapped.map(({ fileName, source }) => {
        const code = sources.read(fileName)!;
        return [fileName, { source: digestOf(source), code: digestOf(code) }] as const;
      });
      const expanded = Object.fromEntries(digests);
      if (isSaved) writeReceipt(path, written, expanded);
      else this.#memory.set(path, { text: written, expanded });
    }
  }

  /** Makes the next build compile the whole of that project. */
  discard(project: string): void {
    for (const [path, file] of this.#files) {
      if (file.configPath !== project) continue;
      file.written = undefined;
      if (file.isSaved) withdrawReceipt(path);
      else this.#memory.delete(path);
    }
  }
}
