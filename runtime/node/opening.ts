import { closeSync, openSync, readFileSync, readSync, writeFileSync, type PathLike } from 'node:fs';
import { wrongArgument } from '../protocol/arguments.js';
import { isObject } from '../protocol/guards.js';
import type { ContextManager } from '../protocol/types.js';
import { reentrant } from '../managers/reentrant.js';

/** An open file. Its methods are synchronous, and its text is UTF-8. */
export interface OpenFile {
  /** The descriptor, for the functions of `node:fs`. */
  readonly fd: number;
  readonly closed: boolean;
  /** The rest of the file as text. */
  read(): string;
  /** The rest of the file as bytes. */
  readBytes(): Buffer;
  /** The remaining lines without their line ends, read as they are needed. */
  lines(): IterableIterator<string>;
  write(data: string | Uint8Array): void;
  /** Closes the file before the block ends. Closing it again does nothing. */
  close(): void;
}

const CHUNK_BYTES = 64 * 1024;
const LINE_FEED = 0x0a;

export class DescriptorFile implements OpenFile {
  readonly #path: PathLike;
  #fd: number | undefined;
  /** What `lines` has taken from the descriptor but not yet handed out. */
  #ahead = Buffer.alloc(0);

  constructor(path: PathLike, flags: string | number, mode?: number) {
    this.#path = path;
    this.#fd = openSync(path, flags, mode);
  }

  get fd(): number {
    // The number may by now belong to another file.
    if (this.#fd === undefined)
      throw new Error(
        `The file ${String(this.#path)} is closed; use it inside its opening() block`,
      );
    return this.#fd;
  }

  get closed(): boolean {
    return this.#fd === undefined;
  }

  read(): string {
    return this.readBytes().toString();
  }

  readBytes(): Buffer {
    const rest = readFileSync(this.fd);
    return this.#ahead.length ? Buffer.concat([this.#take(this.#ahead.length), rest]) : rest;
  }

  *lines(): IterableIterator<string> {
    for (let line = this.#readLine(); line; line = this.#readLine()) {
      yield line.replace(/\r?\n$/, '');
    }
  }

  write(data: string | Uint8Array): void {
    if (this.#ahead.length) {
      throw new Error(
        `write() cannot write to ${String(this.#path)} while lines() has read ahead in it; finish the lines first`,
      );
    }
    writeFileSync(this.fd, data);
  }

  close(): void {
    const fd = this.#fd;
    this.#fd = undefined;
    this.#ahead = Buffer.alloc(0);
    if (fd !== undefined) closeSync(fd);
  }

  #take(count: number): Buffer {
    const taken = this.#ahead.subarray(0, count);
    this.#ahead = this.#ahead.subarray(count);
    return taken;
  }

  /** The next line with its line end, or '' at the end of the file. */
  #readLine(): string {
    const parts: Buffer[] = [];
    for (;;) {
      const end = this.#ahead.indexOf(LINE_FEED) + 1;
      parts.push(this.#take(end || this.#ahead.length));
      if (end || !this.#readAhead()) return Buffer.concat(parts).toString();
    }
  }

  #readAhead(): boolean {
    const chunk = Buffer.allocUnsafe(CHUNK_BYTES);
    this.#ahead = chunk.subarray(0, readSync(this.fd, chunk));
    return this.#ahead.length > 0;
  }
}

/** Opens a file on entry and closes it on exit. `flags` and `mode` are those of `fs.open`. */
export function opening(
  path: PathLike,
  flags: string | number = 'r',
  mode?: number,
): ContextManager<OpenFile> {
  if (typeof path !== 'string' && !isObject(path))
    throw wrongArgument('opening', 'the path', 'text or a URL', path);
  return reentrant<OpenFile>(() => {
    const file = new DescriptorFile(path, flags, mode);
    return { value: file, exit: () => file.close() };
  });
}
