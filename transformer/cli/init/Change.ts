import { existsSync, readFileSync, rmSync } from 'node:fs';
import { decode, encodeLike, hasLegacyEncoding, realPathOf, writeWhole } from '../../project/files';

/** A file's text, and what is to become of it. Its encoding stays as it is. */
export class Change {
  readonly before: string;
  after: string;
  readonly #bytes: Buffer;
  #isRemoved = false;

  constructor(readonly path: string) {
    this.#bytes = existsSync(path) ? readFileSync(path) : Buffer.of();
    // Bytes of a legacy code page go through Latin-1 and back unchanged.
    this.before = hasLegacyEncoding(this.#bytes)
      ? this.#bytes.toString('latin1')
      : decode(this.#bytes);
    this.after = this.before;
  }

  get isNeeded(): boolean {
    return this.after !== this.before;
  }

  /** Whether `write` deletes the file. */
  get isRemoved(): boolean {
    return this.#isRemoved && this.after === '';
  }

  remove(): void {
    this.after = '';
    this.#isRemoved = true;
  }

  write(): void {
    if (this.isRemoved) return rmSync(this.path, { force: true });
    const isLegacy = hasLegacyEncoding(this.#bytes);
    const bytes = isLegacy
      ? Buffer.from(this.after, 'latin1')
      : encodeLike(this.#bytes, this.after);
    writeWhole(realPathOf(this.path), bytes);
  }
}

/** Several steps may edit one file. */
export class Changes extends Map<string, Change> {
  of(path: string): Change {
    if (!this.has(path)) this.set(path, new Change(path));
    return this.get(path)!;
  }
}
