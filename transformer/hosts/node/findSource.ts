import { statSync } from 'node:fs';
import { isExpandable } from '../../syntax/findBlocks';

/**
 * The TypeScript file that an import of `path` means. As in the compiler, `a.js` and `a` both mean
 * `a.ts`, even where an old output lies beside it.
 */
export function findSource(path: string): string | undefined {
  const output = /\.([cm]?)jsx?$/.exec(path);
  const stem = output ? path.slice(0, output.index) : path;
  const endings = output
    ? [`.${output[1]}ts`, `.${output[1]}tsx`]
    : ['', '.ts', '.tsx', '/index.ts', '/index.tsx'];
  return endings
    .map((ending) => stem + ending)
    .find((file) => isExpandable(file) && statSync(file, { throwIfNoEntry: false })?.isFile());
}

export function isRelative(specifier: string): boolean {
  return /^\.\.?(?:\/|$)/.test(specifier);
}
