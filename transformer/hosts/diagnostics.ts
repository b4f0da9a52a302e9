// Maps a compiler's diagnostics back to the user's text. Every host that has a checker uses this.
import type ts from 'typescript';
import type { Expansion } from '../expansion/Expansion';
import { reword } from '../expansion/typeErrors';
import type { Problem, Span } from '../syntax/block';

/** A diagnostic of any compiler, without its file. */
export interface Report extends Span {
  readonly code: number;
  /** The whole chain of messages, one to a line. */
  readonly text: string;
}

/** What a report about the expansion says to the user, or `undefined` if it says nothing. */
export function restoreReport(
  expansion: Expansion,
  report: Report,
  syntactic: boolean,
): Report | undefined {
  // A syntax error that spills into the helpers is the user's, and shows at the end of their text.
  if (!syntactic && expansion.inHelpers(report)) return undefined;
  const message = reword(report, expansion.names.prefix) ?? report;
  return { code: message.code, text: message.text, ...expansion.positions.toSource(report) };
}

/** How a host finds the expansion behind a file of its program, and the file that a user sees. */
export type FindExpanded = (
  file: ts.SourceFile | undefined,
) => { readonly expansion: Expansion; readonly original: ts.SourceFile } | undefined;

function problemDiagnostic(problem: Problem, file: ts.SourceFile): ts.DiagnosticWithLocation {
  const { code, message, start, end } = problem;
  const ERROR = 1;
  return { file, start, length: end - start, code, category: ERROR, messageText: message };
}

function flatten(message: string | ts.DiagnosticMessageChain): string {
  if (typeof message === 'string') return message;
  return [message.messageText, ...(message.next ?? []).map(flatten)].join('\n');
}

function restoreOne<T extends ts.DiagnosticRelatedInformation>(
  diagnostic: T,
  find: FindExpanded,
  syntactic: boolean,
): T | undefined {
  const expanded = find(diagnostic.file);
  if (!expanded) return diagnostic;
  const { code, start, length = 0 } = diagnostic;
  if (start === undefined) return { ...diagnostic, file: expanded.original };
  const text = flatten(diagnostic.messageText);
  const report = restoreReport(
    expanded.expansion,
    { code, text, start, end: start + length },
    syntactic,
  );
  if (!report) return undefined;
  return {
    ...diagnostic,
    file: expanded.original,
    start: report.start,
    length: report.end - report.start,
    ...(report.code !== code && {
      code: report.code,
      messageText: report.text,
      relatedInformation: undefined,
    }),
  };
}

/** Points diagnostics at the user's text. Those that already do pass through. */
export function restoreDiagnostics<T extends ts.Diagnostic>(
  diagnostics: readonly T[],
  find: FindExpanded,
  syntactic = false,
): T[] {
  // A watcher asks about every file on every rebuild.
  if (diagnostics.length === 0) return [];
  const seen = new Set<string>();
  return diagnostics.flatMap((diagnostic) => {
    const restored = restoreOne(diagnostic, find, syntactic);
    if (!restored) return [];
    if (restored !== diagnostic) {
      // The several awaits of one `async with` would each report the same thing.
      const { file, start, length, messageText } = restored;
      const key = [file?.fileName, start, length, flatten(messageText)].join();
      if (seen.has(key)) return [];
      seen.add(key);
    }
    if (!restored.relatedInformation?.some(({ file }) => find(file))) return [restored];
    const related = restored.relatedInformation.flatMap(
      (info) => restoreOne(info, find, false) ?? [],
    );
    return [{ ...restored, relatedInformation: related }];
  });
}

/** The syntax errors of `files`. A malformed block gives its one error, and none that follow from it. */
export function restoreSyntacticDiagnostics(
  diagnostics: readonly ts.DiagnosticWithLocation[],
  files: readonly ts.SourceFile[],
  find: FindExpanded,
): ts.DiagnosticWithLocation[] {
  const ordinary = diagnostics.filter(({ file }) => !find(file)?.expansion.problems.length);
  const malformed = files.flatMap((file) => {
    const expanded = find(file);
    return (
      expanded?.expansion.problems.map((one) => problemDiagnostic(one, expanded.original)) ?? []
    );
  });
  return [...restoreDiagnostics(ordinary, find, true), ...malformed];
}
