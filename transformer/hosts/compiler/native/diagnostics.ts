// Puts TypeScript 7's diagnostics through `restoreReport`.
import type { Expansion } from '../../../expansion/Expansion';
import type { Span } from '../../../syntax/block';
import { restoreReport } from '../../diagnostics';
import { ERROR, type Diagnostic, type Position } from './api';

type Expansions = ReadonlyMap<string, Expansion>;
type Place = Pick<Diagnostic, 'pos' | 'end' | 'startPosition' | 'endPosition' | 'sourceLines'>;

/** A code frame of five lines or more shows the first two and the last two. */
function framedLines(first: number, last: number): number[] {
  if (last - first >= 4) return [first, first + 1, last - 1, last];
  return Array.from({ length: last - first + 1 }, (_, i) => first + i);
}

function placeOf({ sourceLines: lines }: Expansion, { start, end }: Span): Place {
  const positionOf = (offset: number): Position => {
    const { line, column } = lines.locationOf(offset);
    return { line, character: column };
  };
  const [startPosition, endPosition] = [positionOf(start), positionOf(end)];
  const sourceLines = framedLines(startPosition.line, endPosition.line).map((line) => ({
    line,
    text: lines.text.slice(lines.starts[line], lines.starts[line + 1]),
  }));
  return { pos: start, end, startPosition, endPosition, sourceLines };
}

function flatten({ text, messageChain = [] }: Diagnostic): string {
  return [text, ...messageChain.map(flatten)].join('\n');
}

function restoreOne(diagnostic: Diagnostic, expansions: Expansions): Diagnostic[] {
  const { fileName = '', code, category, pos: start, end } = diagnostic;
  const relatedInformation = diagnostic.relatedInformation?.flatMap((related) =>
    restoreOne(related, expansions),
  );
  const expansion = expansions.get(fileName);
  if (!expansion) return [{ ...diagnostic, relatedInformation }];
  // The compiler reports no other kind of error while there are syntax errors.
  const syntactic = expansion.syntax.errors.length > 0;
  const report = restoreReport(
    expansion,
    { code, text: flatten(diagnostic), start, end },
    syntactic,
  );
  if (!report) return [];
  const place = placeOf(expansion, report);
  return report.code === code
    ? [{ ...diagnostic, ...place, relatedInformation }]
    : [{ fileName, category, code: report.code, text: report.text, ...place }];
}

function problemsOf(expansion: Expansion): Diagnostic[] {
  return expansion.problems.map((problem) => ({
    fileName: expansion.fileName,
    category: ERROR,
    code: problem.code,
    text: problem.message,
    ...placeOf(expansion, problem),
  }));
}

/** A malformed block gives its one error, and none that follow from it. */
export function restoreDiagnostics(
  diagnostics: readonly Diagnostic[],
  expansions: Expansions,
): Diagnostic[] {
  const seen = new Set<string>();
  return diagnostics.flatMap((diagnostic) => {
    const expansion = expansions.get(diagnostic.fileName ?? '');
    const malformed = expansion && expansion.problems.length > 0;
    const restored = malformed ? problemsOf(expansion) : restoreOne(diagnostic, expansions);
    if (!expansion) return restored;
    // The several awaits of one `async with` would each report the same thing.
    return restored.filter((one) => {
      const key = [one.fileName, one.pos, one.end, flatten(one)].join();
      return !seen.has(key) && seen.add(key);
    });
  });
}
