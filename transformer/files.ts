import { chmodSync, mkdirSync, readFileSync, renameSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';

export type Encoding = 'utf-8' | 'utf-16le' | 'utf-16be';

/** What a byte-order mark declares. Without one a file is UTF-8, as it is to TypeScript. */
export function encodingOf(bytes: Uint8Array): Encoding {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'utf-16le';
  return bytes[0] === 0xfe && bytes[1] === 0xff ? 'utf-16be' : 'utf-8';
}

/** The text of a file, without its byte-order mark. */
export function decode(bytes: Uint8Array): string {
  return new TextDecoder(encodingOf(bytes)).decode(bytes);
}

export function readText(path: string): string {
  return decode(readFileSync(path));
}

/** Replaces a file in one step, so that an interruption leaves the old one or the new one whole. */
export function writeWhole(path: string, content: string | Uint8Array): void {
  mkdirSync(dirname(path), { recursive: true });
  const draft = `${path}.${process.pid}.tmp`;
  try {
    writeFileSync(draft, content);
    const old = statSync(path, { throwIfNoEntry: false });
    if (old) chmodSync(draft, old.mode);
    renameSync(draft, path);
  } finally {
    rmSync(draft, { force: true });
  }
}
