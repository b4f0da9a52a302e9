import { createTwoFilesPatch, FILE_HEADERS_ONLY } from 'diff';

const COLORS: readonly (readonly [RegExp, number])[] = [
  [/^@@/, 36],
  [/^\+/, 32],
  [/^-/, 31],
];

function colored(line: string, index: number): string {
  const BOLD = 1;
  const color = index < 2 ? BOLD : COLORS.find(([start]) => start.test(line))?.[1];
  return color ? `\x1b[${color}m${line}\x1b[0m` : line;
}

export function unifiedDiff(path: string, source: string, code: string, color: boolean): string {
  const options = { context: 3, headerOptions: FILE_HEADERS_ONLY };
  const patch = createTwoFilesPatch(path, path, source, code, 'source', 'expanded', options);
  return color ? patch.split('\n').map(colored).join('\n') : patch;
}
