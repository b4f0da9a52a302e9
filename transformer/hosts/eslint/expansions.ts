import { resolve } from 'node:path';
import type ts from 'typescript';
import { Expansion } from '../../core/expansion/Expansion';
import type { TypeScript } from '../../typescript/classic/expandedFiles';

/** By path, the latest of each file that has blocks. */
const latest = new Map<string, Expansion>();

export function expandToLint(source: string, fileName: string): Expansion | undefined {
  const expansion = Expansion.of(source, fileName, { shape: 'branchless', onlyLinted: true });
  if (expansion) latest.set(resolve(fileName), expansion);
  return expansion;
}

/** The expansion that a file of one of typescript-eslint's programs is the tree of. */
export function expansionBehind({ fileName, text }: ts.SourceFile): Expansion | undefined {
  const expansion = latest.get(resolve(fileName));
  return expansion?.code === text ? expansion : undefined;
}

/**
 * Gives imported files with blocks their right types. typescript-eslint makes its programs itself,
 * in three ways and with no hook, but all of them read files through `ts.sys`.
 *
 * This is a workaround. Without it, what a function returns from a block has the wrong type in every other
 * file, and `no-floating-promises` misses all four such calls in the tests. `parserOptions.programs` would
 * need a second program beside the one that typescript-eslint finds. The tests cover each of the three ways.
 */
export function expandOnRead({ sys }: TypeScript): void {
  const readFile = sys.readFile.bind(sys);
  sys.readFile = (path, encoding): string | undefined => {
    const text = readFile(path, encoding);
    return text && (expandToLint(text, path)?.code ?? text);
  };
}
