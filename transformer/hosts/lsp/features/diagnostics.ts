import type * as lsp from 'vscode-languageserver-protocol';
import { restoreReports, type ReportKind, type Report } from '../../../core/mapping/diagnostics';
import type { Call } from '../call';
import type { WarningsOf } from '../warnings';

const [ERROR, WARNING] = [1, 2] as const;

type Original = Partial<lsp.Diagnostic> & { readonly uri: string };

function restore(
  found: readonly lsp.Diagnostic[],
  { document, documentOf }: Call,
): lsp.Diagnostic[] {
  const toReport = (original: Original): Report<Original> => {
    const { expansion, code } = documentOf(original.uri);
    const related = original.relatedInformation ?? [];
    return {
      code: Number(original.code),
      text: original.message as string,
      expansion,
      span: expansion && code.span(original.range!),
      related: related.map(({ message, location }) => toReport({ message, ...location })),
      original,
    };
  };
  const locate = ({ original, span }: Report<Original>): lsp.Location => {
    const { uri } = original ?? document;
    return { uri, range: documentOf(uri).source.range(span) ?? original!.range! };
  };
  const fromReport = (report: Report<Original>): lsp.Diagnostic => {
    const { original, code, text, related } = report;
    return {
      source: 'ts',
      severity: original?.severity ?? ERROR,
      tags: original?.tags,
      code,
      message: text,
      range: locate(report).range,
      relatedInformation:
        related.length > 0
          ? related.map((one) => ({ message: one.text, location: locate(one) }))
          : undefined,
    };
  };

  // The server gives all kinds together. Syntax errors are those that the parser here found too.
  const { expansion } = document;
  const syntactic = new Set(expansion?.syntax.errors.map(({ code }) => code));
  const kindOf = ({ code, severity = ERROR }: lsp.Diagnostic): ReportKind => {
    if (severity > WARNING) return 'suggestion';
    const isOfBlock = !!expansion?.problems.length && Number(code) < 2000;
    return isOfBlock || syntactic.has(Number(code)) ? 'syntactic' : 'semantic';
  };
  return (['syntactic', 'semantic', 'suggestion'] as const).flatMap((kind) => {
    const reports = found
      .filter((one) => kindOf(one) === kind)
      .map((one) => toReport({ ...one, uri: document.uri }));
    const files = kind === 'syntactic' && expansion ? [expansion] : [];
    return restoreReports(reports, kind, files).map(fromReport);
  });
}

export async function diagnostics(
  call: Call,
  warningsOf: WarningsOf,
): Promise<lsp.FullDocumentDiagnosticReport> {
  const { document } = call;
  const asked = call.ask<lsp.FullDocumentDiagnosticReport>({ previousResultId: undefined });
  const [found, ours] = await Promise.all([asked, warningsOf(document, asked)]);
  const warnings = ours.map((warning) => {
    const { code, message, isError } = warning;
    const severity = isError ? ERROR : WARNING;
    return { source: 'ts', code, message, severity, range: document.source.range(warning) };
  });
  return { kind: 'full', items: [...restore(found?.items ?? [], call), ...warnings] };
}
