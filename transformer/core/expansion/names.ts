import { createHash } from 'node:crypto';
import type { Syntax } from '../syntax/block';

/** The generated names of one file. */
export interface Names {
  /** Begins every generated name, and none of the user's. */
  readonly prefix: string;
  /** A name inside a block. */
  readonly local: (name: string) => string;
  /** A name at the top level of the file. */
  readonly helper: (name: string) => string;
}

const PREFIX = '_with_';

/** @param short Leaves the prefix off each name that the user has not taken, for people to read. */
export function chooseNames(
  source: string,
  { identifiers }: Syntax,
  isModule: boolean,
  short: boolean,
): Names {
  // Strings count too, since generated statements are found again in a compiler's output by their text.
  const words = [...identifiers, ...(source.match(/\b_with\d*_/g) ?? [])];
  const taken = new Set(words.map((name) => /^_with\d*_/.exec(name)?.[0]));
  let prefix = PREFIX;
  for (let n = 2; taken.has(prefix); n++) prefix = `_with${n}_`;
  if (short) {
    const local = (name: string): string => (identifiers.includes(name) ? prefix + name : name);
    return { prefix, local, helper: local };
  }
  // Scripts share one scope, so each needs names of its own.
  const suffix = isModule
    ? ''
    : `_${createHash('sha256').update(source).digest('hex').slice(0, 8)}`;
  return { prefix, local: (name) => prefix + name, helper: (name) => prefix + name + suffix };
}
