// Not every editor tells of changes on disk, so the server watches the workspace itself.
import { readdirSync, statSync } from 'node:fs';
import { basename, join } from 'node:path';
import { isTypeScript } from '../../core/endings';
import { isPassedOver } from '../../project/files';
import { FolderWatcher } from '../../project/FolderWatcher';

export const enum Change {
  /** It was there when the watch began. */
  Found = 0,
  // The protocol's numbers.
  Created = 1,
  Changed = 2,
  Deleted = 3,
}

export class TreeWatcher {
  readonly #folders = new FolderWatcher({
    changed: (folder, name, cameOrWent) => {
      if (!isPassedOver(name) || isTypeScript(name)) this.#changed(join(folder, name), cameOrWent);
    },
    // The editor's own events still come.
    lostTrack: () => undefined,
  });
  readonly #flat: FolderWatcher = new FolderWatcher({
    changed: (folder, name, cameOrWent) => {
      const path = join(folder, name);
      if (isTypeScript(name)) return this.#changed(path, cameOrWent);
      // This is how the system says that the folder itself has gone, and its watch with it.
      if (!cameOrWent || name !== basename(folder)) return;
      this.#flat.remove(folder);
      this.notify(folder, Change.Deleted);
    },
    lostTrack: () => undefined,
  });

  constructor(private readonly notify: (path: string, change: Change) => void) {}

  /** Reports each file in `folder` and below it, now and whenever it changes. */
  add(folder: string, change = Change.Found): void {
    if (!this.#folders.add(folder)) return;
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

  /** Reports changes to the TypeScript files in `folder` alone. It may be far from any project. */
  addFlat(folder: string): void {
    if (!this.#folders.has(folder)) this.#flat.add(folder);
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
    this.#folders.remove(path);
    this.notify(path, Change.Deleted);
    if (isFolder) this.add(path, Change.Created);
  }
}
