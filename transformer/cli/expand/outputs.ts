import { existsSync, readFileSync, realpathSync } from 'node:fs';
import { join } from 'node:path';
import { HELPERS_HEADING } from '../../core/expansion/helpers';
import { decode, writeWhole } from '../../project/files';
import { findBlocks } from '../../core/syntax/findBlocks';
import { UserError } from '../../core/UserError';
import type { Input } from './inputs';

export interface FileToWrite {
  readonly relativePath: string;
  readonly content: Uint8Array;
}

/**
 * Writes all of `outputs` or, if one would replace a source, none. A file in the way is taken for a
 * source unless the folder shows that it is the output of an earlier run.
 */
export function writeOutputs(
  outDir: string,
  outputs: readonly FileToWrite[],
  inputs: readonly Input[],
): void {
  const sources = new Set(inputs.map(({ path }) => realpathSync(path)));
  const targets = outputs.map(({ relativePath, content }) => ({
    path: join(outDir, relativePath),
    content,
  }));
  const existing = targets
    .filter(({ path }) => existsSync(path))
    .map(({ path, content }) => {
      const bytes = readFileSync(path);
      return { path, text: decode(bytes), changes: !bytes.equals(content) };
    });
  const isEarlierOutput = existing.some(({ text }) => text.includes(HELPERS_HEADING));

  for (const { path, text, changes } of existing) {
    if (
      sources.has(realpathSync(path)) ||
      findBlocks(text, path) ||
      (changes && !isEarlierOutput)
    ) {
      throw new UserError(
        `'${path}' may be a source file, so nothing was written. Remove it, or choose another --out-dir.`,
      );
    }
  }
  for (const { path, content } of targets) writeWhole(path, content);
}
