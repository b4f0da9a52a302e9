import { endingOf, isCode } from '../../core/endings';
import type { Syntax } from '../../core/syntax/block';
import { findBlocks } from '../../core/syntax/findBlocks';

function faultsIn(syntax: Syntax | undefined): number {
  return syntax ? syntax.problems.length + syntax.errors.length : 0;
}

/** The blocks of a text that Prettier takes for TypeScript, whether or not it is a whole file. */
export function read(text: string, filepath = ''): Syntax | undefined {
  if (isCode(filepath.toLowerCase())) return findBlocks(text, `file${endingOf(filepath)}`);
  // Nothing tells whether standard input or a part of another file has JSX.
  const plain = findBlocks(text, 'file.ts');
  if (plain && faultsIn(plain) === 0) return plain;
  const jsx = findBlocks(text, 'file.tsx');
  if (!plain) return faultsIn(jsx) === 0 ? jsx : undefined;
  return faultsIn(jsx) < faultsIn(plain) ? jsx : plain;
}
