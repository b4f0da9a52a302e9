// Not every editor tells of changes on disk. A watch for each folder, begun as it is read, costs far
// less at start-up than the libraries' one for each file.
import { readdirSync, statSync, watch, type FSWatcher } from 'node:fs';
import { join, sep } from 'node:path';
import { isPassedOver } from '../../project/files';

export const enum Change {
  /** It was there when the watch began. */
  Found = 0,
  // The protocol's numbers.
  Created = 1,
  Changed = 2,
  Deleted = 3,
}

export class FolderWatcher {
  readonly #watches = new Map<string, FSWatcher | undefined>();

  constructor(private readonly notify: (path: string, change: Change) => void) {}

  /** Reports each file in `folder` and below it, now and whenever it changes. */
  add(folder: string, change = Change.Found): void {
    if (this.#watches.has(folder)) return;
    this.#watches.set(folder, this.#watch(folder));
    try {
      for (const entry of readdirSync(folder, { withFileTypes: true })) {
        const path = join(folder, entry.name);
        if (!entry.isDirectory()) this.notify(path, change);
        else if (!isPassedOver(entry.name)) this.add(path, change);
      }
    } catch {
      // It has gone, or cannot be read.
    }
  }

  #watch(folder: string): FSWatcher | undefined {
    try {
      return watch(folder, (event, name) => {
        if (name && !isPassedOver(name)) this.#changed(join(folder, name), event === 'rename');
      }).on('error', () => {});
    } catch {
      // The editor's own events still come.
      return undefined;
    }
  }

  #changed(path: string, cameOrWent: boolean): void {
    let isFolder: boolean | undefined;
    try {
      isFolder = statSync(path).isDirectory();
    } catch {
      // It has gone.
    }
    if (isFolder === false) return this.notify(path, cameOrWent ? Change.Created : Change.Changed);
    if (!cameOrWent) return;
    for (const [folder, watcher] of this.#watches) {
      if (!(folder + sep).startsWith(path + sep)) continue;
      watcher?.close();
      this.#watches.delete(folder);
    }
    this.notify(path, Change.Deleted);
    if (isFolder) this.add(path, Change.Created);
  }
}
