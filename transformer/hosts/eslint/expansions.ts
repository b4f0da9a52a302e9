import { Expansion } from '../../core/expansion/Expansion';
import type { TypeScript } from '../../typescript/classic/expandedFiles';

export function expandToLint(source: string, fileName: string): Expansion | undefined {
  return Expansion.of(source, fileName, { dialect: 'branchless', onlyLinted: true });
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
