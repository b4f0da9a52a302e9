// Compiled files from earlier runs. Any fault in reading or writing it only costs a compilation.
import { readdirSync, readFileSync, rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { writeWhole } from '../../../project/files';
import type { InstalledTypeScript } from '../../../project/compilers';
import { fingerprint } from '../../../project/version';
import { hashOf, areUnchanged, type WithReads, type Reads } from './ReadRecorder';

/** Each project of a workspace has two, and each edit may make more. */
const READS_KEPT = 200;

interface Entry<T> {
  readonly key: string;
  /** The name of the file that holds them. Many entries share one. */
  readonly reads: string;
  readonly value: T;
}

export class Cache {
  /** By their names. One that no longer holds is `undefined`. */
  readonly #checked = new Map<string, Reads | undefined>();
  readonly #names = new WeakMap<Reads, string>();

  private constructor(
    private readonly folder: string,
    private readonly typescript: InstalledTypeScript,
  ) {}

  /** In the `node_modules` that holds the compiler, if one does. */
  static beside(typescript: InstalledTypeScript): Cache | undefined {
    const packages = /^.*?[\\/]node_modules(?=[\\/])/.exec(typescript.directory)?.[0];
    return packages ? new Cache(join(packages, '.cache/ts-with'), typescript) : undefined;
  }

  /** @param slot A later value replaces an earlier one of the same slot. */
  get<T>(slot: unknown, inputs: unknown): WithReads<T> | undefined {
    try {
      const { key, reads: name, value } = this.#read<Entry<T>>('files', hashOf(slot));
      if (key !== this.#keyOf(inputs)) return undefined;
      if (!this.#checked.has(name)) {
        const stored = this.#read<Reads>('reads', name);
        this.#checked.set(name, areUnchanged(stored) ? stored : undefined);
      }
      const reads = this.#checked.get(name);
      return reads && { value, reads };
    } catch {
      return undefined;
    }
  }

  set(slot: unknown, inputs: unknown, { value, reads }: WithReads<unknown>): void {
    if (!reads) return;
    try {
      if (!this.#names.has(reads)) {
        const name = hashOf(reads);
        this.#write('reads', name, reads);
        this.#names.set(reads, name);
        this.#prune();
      }
      const entry = { key: this.#keyOf(inputs), reads: this.#names.get(reads), value };
      this.#write('files', hashOf(slot), entry);
    } catch {
      // The folder may be read-only.
    }
  }

  #keyOf(inputs: unknown): string {
    return hashOf([fingerprint(), this.typescript, inputs]);
  }

  #read<V>(kind: string, name: string): V {
    return JSON.parse(readFileSync(join(this.folder, kind, name), 'utf8')) as V;
  }

  #write(kind: string, name: string, value: unknown): void {
    writeWhole(join(this.folder, kind, name), JSON.stringify(value));
  }

  #prune(): void {
    const folder = join(this.folder, 'reads');
    const dated = readdirSync(folder)
      .map((name) => join(folder, name))
      .map((path) => ({ path, date: statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0 }));
    for (const { path } of dated.sort((a, b) => b.date - a.date).slice(READS_KEPT))
      rmSync(path, { force: true });
  }
}
