import { createHash } from 'node:crypto';
import type { Syntax } from '../syntax/block';

/** The generated names of one file. */
export interface Names {
  /** Begins every generated name, and none of the user's. */
  readonly prefix: string;
  /** A name at the top level of the file. */
  helper(name: string): string;
}

export function chooseNames(source: string, { identifiers, isModule }: Syntax): Names {
  const taken = new Set(identifiers.map((name) => /^_with\d*_/.exec(name)?.[0]));
  let prefix = '_with_';
  for (let n = 2; taken.has(prefix); n++) prefix = `_with${n}_`;
  // Scripts share one scope, so each needs names of its own.
  const suffix = isModule
    ? ''
    : `_${createHash('sha256').update(source).digest('hex').slice(0, 8)}`;
  return { prefix, helper: (name) => prefix + name + suffix };
}
