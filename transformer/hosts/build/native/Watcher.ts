// TypeScript 7's API has no watcher, so this one watches whatever the compiler asked about.
import { existsSync, realpathSync, statSync, watch, type FSWatcher } from 'node:fs';
import { posix } from 'node:path';
import { warn } from '../../../UserError';
import { compilerPath } from '../projects';

/** Editors and `git checkout` make several changes in quick succession. */
const QUIET_MS = 100;
/** A package is watched as a whole: installing replaces its folder. */
const PACKAGE = /^.*?\/node_modules\/(?:@[^/]+\/)?[^/]+/;
const MAYBE_INPUT = /\.(?:[cm]?[jt]sx?|json)$/;

function isFolder(path: string): boolean {
  return existsSync(path) && !!statSync(path, { throwIfNoEntry: false })?.isDirectory();
}

/** Serves one pass. Each watch begins before the compiler's look, so no change falls between. */
export class Watcher {
  readonly #inputs = new Set<string>();
  readonly #listed = new Set<string>();
  readonly #outputs = new Set<string>();
  readonly #watches = new Map<string, FSWatcher | undefined>();
  #timer: NodeJS.Timeout | undefined;

  /** Calls `onChange` once, and has closed by then. */
  constructor(private readonly onChange: () => void) {}

  lookedFor(path: string): void {
    const input = PACKAGE.exec(path)?.[0] ?? path;
    if (this.#inputs.has(input)) return;
    this.#inputs.add(input);
    this.#watch(posix.dirname(input));
  }

  read(path: string): void {
    this.lookedFor(path);
    // An edit to a linked file shows only in the folder of its target.
    if (!PACKAGE.test(path) && existsSync(path))
      this.lookedFor(compilerPath(realpathSync.native(path)));
  }

  /** A new entry in this folder may match `include`. */
  listed(folder: string): void {
    this.#listed.add(folder);
    this.#watch(folder);
  }

  wrote(path: string): void {
    for (; !this.#outputs.has(path); path = posix.dirname(path)) this.#outputs.add(path);
  }

  #watch(folder: string): void {
    if (this.#watches.has(folder)) return;
    this.#watches.set(folder, undefined);
    // The folder itself may come, go or be replaced.
    this.lookedFor(folder);
    try {
      const watcher = watch(folder, (event, name) => {
        if (name === null || this.#matters(folder, name, event)) this.#changed();
      });
      this.#watches.set(
        folder,
        watcher.on('error', () => this.#changed()),
      );
    } catch (error) {
      const { code = '', message } = error as NodeJS.ErrnoException;
      if (!['ENOENT', 'ENOTDIR', 'EACCES', 'EPERM'].includes(code))
        warn(`Some changes will go unnoticed. ${message.replace(/, watch .*/, '')}`);
    }
  }

  #matters(folder: string, name: string, event: string): boolean {
    const path = posix.join(folder, name);
    if (this.#outputs.has(path) && existsSync(path)) return false;
    const cameOrWent = event === 'rename';
    if (this.#inputs.has(path)) return cameOrWent || !isFolder(path);
    if (!cameOrWent || !this.#listed.has(folder) || name.startsWith('.')) return false;
    return MAYBE_INPUT.test(name) || isFolder(path);
  }

  #changed(): void {
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => {
      for (const watcher of this.#watches.values()) watcher?.close();
      this.onChange();
    }, QUIET_MS);
  }
}
