// Not every editor tells of changes on disk, so the server watches the workspace itself.
import { readdirSync, statSync } from 'node:fs';
import { basename, join } from 'node:path';
import { isTypeScript } from '../../core/endings';
import { isPassedOver } from '../../project/files';
import { FolderWatcher } from '../../project/FolderWatcher';

/** With the protocol's numbers. */
export const enum Change {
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

  /** Reports changes in `folder` and below it. Gives the files there that it was not watching before. */
  add(folder: string): string[] {
    if (!this.#folders.add(folder)) return [];
    try {
      return readdirSync(folder, { withFileTypes: true }).flatMap((entry) => {
        const path = join(folder, entry.name);
        if (!entry.isDirectory()) return path;
        return isPassedOver(entry.name) ? [] : this.add(path);
      });
    } catch {
      // It has gone, or cannot be read.
      return [];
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
    if (isFolder) for (const file of this.add(path)) this.notify(file, Change.Created);
  }
}
