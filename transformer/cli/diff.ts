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

type Side = readonly [label: string, text: string];

export function unifiedDiff(path: string, from: Side, to: Side, color: boolean): string {
  const options = { context: 3, headerOptions: FILE_HEADERS_ONLY };
  const patch = createTwoFilesPatch(path, path, from[1], to[1], from[0], to[0], options);
  return color ? patch.split('\n').map(colored).join('\n') : patch;
}
