// Biome's reports, as its JSON reporter has them. Its columns count code points.
import type { Expansion } from '../../core/expansion/Expansion';
import { FileMap } from '../../core/mapping/FileMap';
import type { Span } from '../../core/syntax/block';
import type { Linter } from './reports';

interface Position {
  readonly line: number;
  readonly column: number;
}

interface Range {
  readonly start: Position;
  readonly end: Position;
}

export interface BiomeReport {
  readonly severity: string;
  readonly message: string;
  readonly category?: string;
  readonly location?: Range & { readonly path?: string };
  readonly advices: readonly (Range & { readonly text: string })[];
}

/** To Biome, unlike TypeScript, U+2028 ends no line. */
const linesOf = (text: string): string[] => text.split(/(?<=\n|\r(?!\n))/);

function offsetOf(lines: readonly string[], { line, column }: Position): number {
  const before = Array.from(lines[line - 1] ?? '').slice(0, column - 1);
  return [...lines.slice(0, line - 1), ...before].reduce((sum, part) => sum + part.length, 0);
}

function rangeOf({ source }: Expansion, { start, end }: Span): Range {
  const positionOf = (offset: number): Position => {
    const lines = linesOf(`${source.slice(0, offset)}.`);
    return { line: lines.length, column: Array.from(lines.at(-1)!).length };
  };
  return { start: positionOf(start), end: positionOf(end) };
}

const codeLines = new WeakMap<Expansion, string[]>();

function restored<T extends Range>(range: T, expansion: Expansion): T | undefined {
  if (range.start.line === 0) return range;
  if (!codeLines.has(expansion)) codeLines.set(expansion, linesOf(expansion.code));
  const lines = codeLines.get(expansion)!;
  const span = { start: offsetOf(lines, range.start), end: offsetOf(lines, range.end) };
  const written = new FileMap(expansion).ifWritten(span);
  return written && { ...range, ...rangeOf(expansion, written) };
}

export const BIOME: Linter<BiomeReport> = {
  needsHelpers: false,
  summarize: ({ severity, message, category, location, advices }) => ({
    file: location?.path ?? '',
    line: location?.start.line ?? 0,
    column: location?.start.column ?? 0,
    severity: severity === 'fatal' ? 'error' : severity,
    // The JSON lacks the content.
    message: message.replace(
      /^(?:Formatter would have printed|File content differs).*/s,
      'This file is not formatted.',
    ),
    code: category,
    help: advices.map(({ text }) => text).join('\n  help: '),
  }),
  restore(report, expansion) {
    const location = restored(report.location!, expansion);
    if (!location || new FileMap(expansion).namesGenerated(report.message)) return undefined;
    const advices = report.advices.flatMap((advice) => restored(advice, expansion) ?? []);
    return { ...report, location, advices };
  },
  fromProblem: ({ code, message, ...span }, expansion, path) => ({
    severity: 'error',
    message: `TS${code}: ${message}`,
    category: 'parse',
    location: { path, ...rangeOf(expansion, span) },
    advices: [],
  }),
};
