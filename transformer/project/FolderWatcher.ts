// A watch for each folder costs far less at start-up than the libraries' one for each file.
import { watch, type FSWatcher } from 'node:fs';
import { warn } from '../core/UserError';
import { compilerPath } from './paths';

export interface FolderListener {
  /** @param cameOrWent Otherwise only the entry's content or dates changed. */
  changed(folder: string, name: string, cameOrWent: boolean): void;
  /** Something in the folder may have changed, and the system does not say what. */
  lostTrack(folder: string): void;
}

/** The folder is not there, or cannot be read. Its parent's watch tells when that changes. */
const EXPECTED = ['ENOENT', 'ENOTDIR', 'EACCES', 'EPERM'];

/** Watches the entries of some folders, and not what lies deeper. */
export class FolderWatcher {
  readonly #watches = new Map<string, FSWatcher | undefined>();

  constructor(private readonly listener: FolderListener) {}

  has(folder: string): boolean {
    return this.#watches.has(folder);
  }

  /** Gives whether the folder is new to it. */
  add(folder: string): boolean {
    if (this.has(folder)) return false;
    this.#watches.set(folder, this.#watch(folder));
    return true;
  }

  /** Ends the watches of `root` and of the folders below it. */
  remove(root: string): void {
    for (const [folder, watcher] of this.#watches) {
      if (!`${compilerPath(folder)}/`.startsWith(`${compilerPath(root)}/`)) continue;
      watcher?.close();
      this.#watches.delete(folder);
    }
  }

  close(): void {
    for (const watcher of this.#watches.values()) watcher?.close();
  }

  #watch(folder: string): FSWatcher | undefined {
    try {
      return watch(folder, (event, name) => {
        if (name === null) this.listener.lostTrack(folder);
        else this.listener.changed(folder, name, event === 'rename');
      }).on('error', () => this.listener.lostTrack(folder));
    } catch (error) {
      const { code = '', message } = error as NodeJS.ErrnoException;
      if (!EXPECTED.includes(code))
        warn(`Some changes will go unnoticed. ${message.replace(/, watch .*/, '')}`);
      return undefined;
    }
  }
}
