// The diagnostics of TypeScript 5 and 6, as reports and back.
import type ts from 'typescript';
import type { Expansion } from '../../core/expansion/Expansion';
import {
  flatten,
  restoreReports,
  type ReportKind,
  type Report,
} from '../../core/mapping/diagnostics';
import { findWarnings, mayHaveWarnings, type Warning } from '../../core/warnings';
import {
  answerNow,
  type Checker,
  type CompilerView,
  type Enums,
} from '../../core/warnings/compiler';
import { entryOf } from '../../project/pluginEntry';

/** A file of a program that is an expansion, and the file that the user sees in its place. */
export interface ExpandedFile {
  readonly expansion: Expansion;
  readonly original: ts.SourceFile;
}

export type FindExpanded = (file: ts.SourceFile | undefined) => ExpandedFile | undefined;

const [WARNING, ERROR] = [0, 1];

/** @param files Those whose malformed blocks are to be reported. */
export function restoreDiagnostics<T extends ts.Diagnostic>(
  diagnostics: readonly T[],
  find: FindExpanded,
  kind: ReportKind = 'semantic',
  files: readonly ts.SourceFile[] = [],
): T[] {
  const originals = new Map<Expansion | undefined, ts.SourceFile>();
  function expansionOf(file: ts.SourceFile | undefined): Expansion | undefined {
    const expanded = find(file);
    if (expanded) originals.set(expanded.expansion, expanded.original);
    return expanded?.expansion;
  }

  const toReport = (original: ts.Diagnostic): Report<ts.Diagnostic> => {
    const { code, file, start, length = 0, messageText, relatedInformation = [] } = original;
    return {
      code,
      text: flatten(messageText, (link) =>
        typeof link === 'string' ? [link] : [link.messageText, link.next],
      ),
      expansion: expansionOf(file),
      span: start === undefined ? undefined : { start, end: start + length },
      related: relatedInformation.map(toReport),
      original,
    };
  };
  const fromReport = (report: Report<ts.Diagnostic>): ts.Diagnostic => {
    const { original, code, text, span, related } = report;
    return {
      category: ERROR,
      ...original,
      code,
      messageText: original && !report.reworded ? original.messageText : text,
      file: originals.get(report.expansion) ?? original?.file,
      start: span?.start,
      length: span && span.end - span.start,
      relatedInformation: related.length > 0 ? related.map(fromReport) : undefined,
    };
  };

  const expansions = files.flatMap((file) => expansionOf(file) ?? []);
  return restoreReports(diagnostics.map(toReport), kind, expansions).map(fromReport) as T[];
}

/** The warnings about a file of `program`. */
export function warningsIn(
  enums: Enums,
  program: ts.Program,
  file: ts.SourceFile,
  expansionOf: CompilerView['expansionOf'],
): Warning[] {
  const options = program.getCompilerOptions();
  if (options.noCheck || file.isDeclarationFile) return [];
  const { levels } = entryOf(options);
  const expansion = expansionOf(file);
  const source = { fileName: file.fileName, text: expansion?.source ?? file.text, expansion };
  if (!mayHaveWarnings(source, levels, false)) return [];
  const checker = program.getTypeChecker() as unknown as Checker;
  return answerNow(findWarnings([file], { checker, enums, expansionOf }, levels)).flat();
}

/** {@link warningsIn} as diagnostics, each in the category that the plugin's entry gives it. */
export function warningDiagnostics(
  enums: Enums,
  program: ts.Program,
  file: ts.SourceFile,
  find: FindExpanded,
): ts.Diagnostic[] {
  const expanded = find(file);
  return warningsIn(enums, program, file, (one) => find(one)?.expansion).map(
    ({ code, message, start, end, isError }) => ({
      file: expanded?.original ?? file,
      start,
      length: end - start,
      code,
      category: isError ? ERROR : WARNING,
      messageText: message,
    }),
  );
}

/** As tsc prints it. */
export function formatDiagnostic(
  typescript: typeof ts,
  diagnostic: ts.Diagnostic,
  pretty: boolean,
): string {
  const { newLine, getCurrentDirectory, useCaseSensitiveFileNames } = typescript.sys;
  const host: ts.FormatDiagnosticsHost = {
    getCurrentDirectory,
    getNewLine: () => newLine,
    getCanonicalFileName: (name) => (useCaseSensitiveFileNames ? name : name.toLowerCase()),
  };
  return pretty
    ? typescript.formatDiagnosticsWithColorAndContext([diagnostic], host) + newLine
    : typescript.formatDiagnostic(diagnostic, host);
}
