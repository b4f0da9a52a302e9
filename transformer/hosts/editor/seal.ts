// A file that is being typed often ends with something open. That would swallow the helpers, and
// every block in the file would lose its types.
import type { Expansion } from '../../expansion/Expansion';
import { helpersStart } from './FileMap';

/** Ends a comment, a template, a statement and many braces. The parser skips what is left over. */
const SEAL = `\n/* \` // */\n;${'}'.repeat(32)}`;

/** If so, the service's syntax errors are about the seal, and those of `syntax` are the real ones. */
export function isSealed({ source, syntax }: Expansion): boolean {
  return syntax.errors.some(({ end }) => end >= source.trimEnd().length);
}

/** The text that the service sees. The seal counts as part of the helpers. */
export function sealedCode(expansion: Expansion): string {
  const [{ code }, end] = [expansion, helpersStart(expansion)];
  return isSealed(expansion) ? code.slice(0, end) + SEAL + code.slice(end) : code;
}
