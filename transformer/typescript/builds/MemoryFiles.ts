import { posix } from 'node:path';
import { realPathOf } from '../../project/files';
import { compilerPath } from './projects';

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
    return posix.join(compilerPath(realPathOf(posix.dirname(path))), posix.basename(path));
  }

  write(path: string, text: string): void {
    let real = this.realpath(path);
    this.#files.set(real, { text, modified: new Date() });
    this.#names.add(posix.basename(real));
    while (!this.#folders.has((real = posix.dirname(real)))) {
      this.#folders.add(real);
      this.#names.add(posix.basename(real));
    }
  }

  file(path: string): { readonly text: string; modified: Date } | undefined {
    return this.#names.has(posix.basename(path)) ? this.#files.get(this.realpath(path)) : undefined;
  }

  hasFolder(path: string): boolean {
    return this.#names.has(posix.basename(path)) && this.#folders.has(this.realpath(path));
  }
}

/** Whether a later project may read this output. */
export function isDeclaration(path: string): boolean {
  return /\.d\.[cm]?ts$|\.json$/.test(path);
}
