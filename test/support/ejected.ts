// Ejects in this process, and runs the result with the built `ts-with/blocks`.
import * as blocks from 'ts-with/blocks';
import { eject } from '../../dist/transformer/core/eject/eject';
import { findBlocks } from '../../dist/transformer/core/syntax/findBlocks';

const OPTIONS = {
  format: 'module',
  isAlwaysModule: true,
  findsPackages: true,
  keepsImports: false,
  erasableSyntaxOnly: false,
  noImplicitAny: true,
};

/** The new text. If there is none, it throws each obstacle with the text at which that begins. */
export function ejected(source: string, options = {}, fileName = 'a.ts') {
  const result = eject(source, fileName, findBlocks(source, fileName)!, { ...OPTIONS, ...options });
  if ('code' in result) return result.code as string;
  const lines = result.obstacles.map(
    ({ start, message }) => `at ${source.slice(start).split('\n')[0]}: ${message}`,
  );
  throw new Error(lines.join('\n'));
}

/** Runs source that has no types as the body of a function of `scope`'s names. */
export function evaluateEjected(source: string, scope = {}) {
  const code = (findBlocks(source, 'a.ts') ? ejected(source) : source).replace(
    /^import ({.*}) from .*/,
    (_, names) => `const ${names.replaceAll(' as ', ': ')} = blocks;`,
  );
  const all = { ...scope, blocks };
  return new Function(...Object.keys(all), `'use strict'; ${code}`)(...Object.values(all));
}
