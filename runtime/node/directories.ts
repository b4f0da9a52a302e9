import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve, sep } from 'node:path';
import { wrongArgument } from '../protocol/arguments.js';
import type { ContextManager } from '../protocol/types.js';
import { reentrant } from '../managers/reentrant.js';

/** Binds the absolute path of a new directory, and afterwards removes it with all that is in it. */
export function temporaryDirectory(
  options: { prefix?: string; parent?: string } = {},
): ContextManager<string> {
  if (typeof options !== 'object' || options === null) {
    throw wrongArgument(
      'temporaryDirectory',
      'the options',
      'an object',
      options,
      "write { prefix: 'build-' }",
    );
  }
  return reentrant(() => {
    const { prefix = 'tmp-', parent = tmpdir() } = options;
    const path = mkdtempSync(join(resolve(parent), sep) + prefix);
    return {
      value: path,
      exit: () => rmSync(path, { recursive: true, force: true, maxRetries: 3 }),
    };
  });
}

/** Changes the working directory of the whole process, and afterwards changes it back. */
export function chdir(path: string): ContextManager<undefined> {
  if (typeof path !== 'string') throw wrongArgument('chdir', 'the path', 'text', path);
  return reentrant(() => {
    const previous = process.cwd();
    process.chdir(path);
    return { value: undefined, exit: () => process.chdir(previous) };
  });
}
