import { basename } from 'node:path';
import { isDeclaration, isJson } from '../../core/endings';
import { realPathOf } from '../../project/files';
import { joinPaths, parentOf } from '../../project/paths';

/**
 * Output that never reaches the disk. A project is checked against the declarations of those that
 * it references, and in a workspace it finds them through a link in `node_modules`.
 */
export class MemoryFiles {
  readonly #files = new Map<string, { text: string; modified: Date }>();
  readonly #folders = new Set<string>();
  /** Spares nearly every look-up a visit to the disk. */
  readonly #names = new Set<string>();

  realpath(path: string): string {
    return joinPaths(realPathOf(parentOf(path)), basename(path));
  }

  write(path: string, text: string): void {
    let real = this.realpath(path);
    this.#files.set(real, { text, modified: new Date() });
    this.#names.add(basename(real));
    while (!this.#folders.has((real = parentOf(real)))) {
      this.#folders.add(real);
      this.#names.add(basename(real));
    }
  }

  file(path: string): { readonly text: string; modified: Date } | undefined {
    return this.#names.has(basename(path)) ? this.#files.get(this.realpath(path)) : undefined;
  }

  hasFolder(path: string): boolean {
    return this.#names.has(basename(path)) && this.#folders.has(this.realpath(path));
  }
}

/** Whether a later project may read this output. */
export function isReadLater(path: string): boolean {
  return isDeclaration(path) || isJson(path);
}
