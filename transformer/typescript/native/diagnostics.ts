// The diagnostics of TypeScript 7, as reports and back.
import type { Expansion } from '../../core/expansion/Expansion';
import { flatten, restoreReports, type Report } from '../../core/mapping/diagnostics';
import type { Span } from '../../core/syntax/block';
import type { Lines } from '../../core/syntax/Lines';
import { ERROR, type Diagnostic, type Position } from './api';

type Place = Pick<
  Diagnostic,
  'fileName' | 'pos' | 'end' | 'startPosition' | 'endPosition' | 'sourceLines'
>;

/** A code frame of five lines or more shows the first two and the last two. */
function framedLines(first: number, last: number): number[] {
  if (last - first >= 4) return [first, first + 1, last - 1, last];
  return Array.from({ length: last - first + 1 }, (_, i) => first + i);
}

export function placeOf(fileName: string, lines: Lines, { start, end }: Span): Place {
  const positionOf = (offset: number): Position => {
    const { line, column } = lines.locationOf(offset);
    return { line, character: column };
  };
  const [startPosition, endPosition] = [positionOf(start), positionOf(end)];
  const sourceLines = framedLines(startPosition.line, endPosition.line).map((line) => ({
    line,
    text: lines.text.slice(lines.starts[line], lines.starts[line + 1]),
  }));
  return { fileName, pos: start, end, startPosition, endPosition, sourceLines };
}

function fromReport({
  original,
  expansion,
  span,
  code,
  text,
  related,
  reworded,
}: Report<Diagnostic>): Diagnostic {
  return {
    category: ERROR,
    ...original,
    ...((!original || reworded) && { code, text, messageChain: undefined }),
    ...(expansion && placeOf(expansion.fileName, expansion.sourceLines, span!)),
    relatedInformation: related.map(fromReport),
  } as Diagnostic;
}

export function byFile({ fileName: a = '' }: Diagnostic, { fileName: b = '' }: Diagnostic): number {
  return a < b ? -1 : Number(a > b);
}

export function restoreDiagnostics(
  diagnostics: readonly Diagnostic[],
  expansions: ReadonlyMap<string, Expansion>,
): Diagnostic[] {
  const toReport = (original: Diagnostic): Report<Diagnostic> => ({
    code: original.code,
    text: flatten(original, ({ text, messageChain }) => [text, messageChain]),
    expansion: expansions.get(original.fileName ?? ''),
    span: { start: original.pos, end: original.end },
    related: original.relatedInformation?.map(toReport) ?? [],
    original,
  });
  return restoreReports(diagnostics.map(toReport), 'first').map(fromReport);
}
