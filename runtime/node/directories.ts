import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve, sep } from 'node:path';
import type { ContextManager } from '../protocol/types.js';
import { reentrant } from '../managers/reentrant.js';

/** Binds the absolute path of a new directory, and afterwards removes it with all that is in it. */
export function temporaryDirectory(
  options: { prefix?: string; parent?: string } = {},
): ContextManager<string> {
  if (typeof options !== 'object') {
    throw new TypeError('temporaryDirectory takes options, such as { prefix: "build-" }');
  }
  return reentrant(() => {
    const { prefix = 'tmp-', parent = tmpdir() } = options;
    const path = mkdtempSync(join(resolve(parent), sep) + prefix);
    return [path, () => rmSync(path, { recursive: true, force: true, maxRetries: 3 })];
  });
}

/** Changes the working directory of the whole process, and afterwards changes it back. */
export function chdir(path: string): ContextManager<undefined> {
  return reentrant(() => {
    const previous = process.cwd();
    process.chdir(path);
    return [undefined, () => process.chdir(previous)];
  });
}
