import { Expansion } from '../../core/expansion/Expansion';
import type { TypeScript } from '../../typescript/classic/expandedFiles';

export function expandToLint(source: string, fileName: string): Expansion | undefined {
  return Expansion.of(source, fileName, { dialect: 'branchless', onlyLinted: true });
}

/**
 * Gives imported files with blocks their right types. typescript-eslint makes its programs itself,
 * in three ways and with no hook, but all of them read files through `ts.sys`.
 */
export function expandOnRead({ sys }: TypeScript): void {
  const readFile = sys.readFile.bind(sys);
  sys.readFile = (path, encoding): string | undefined => {
    const text = readFile(path, encoding);
    return text && (expandToLint(text, path)?.code ?? text);
  };
}
