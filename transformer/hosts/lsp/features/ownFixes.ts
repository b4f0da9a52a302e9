// The quick fixes for what ts-with itself reports.
import type * as lsp from 'vscode-languageserver-protocol';
import { FIXABLE_ERRORS, fixForError } from '../../../core/fixes/errors';
import type { Warning } from '../../../core/warnings';
import type { Call } from '../call';

export function ownFixes(
  { params, document }: Call<lsp.CodeActionParams>,
  warnings: Warning[],
): lsp.CodeAction[] {
  const { source, expansion, uri } = document;
  const { only, diagnostics } = params.context;
  if (only && !only.includes('quickfix')) return [];
  const { start, end } = source.span(params.range);
  const ofWarnings = warnings
    .filter((one) => one.start <= end && start <= one.end)
    .map(({ fix }) => fix);
  const ofErrors = diagnostics
    .map(({ code, message, range }) => ({
      code: Number(code),
      message: message as string,
      ...source.span(range),
    }))
    .filter(({ code }) => FIXABLE_ERRORS.includes(code))
    .map((error) => expansion && fixForError(expansion, error));

  // The innermost first.
  return [...ofErrors, ...ofWarnings.reverse()].flatMap((fix) => {
    if (!fix) return [];
    const changes = { [uri]: fix.edits.map((edit) => source.textEdit(edit)) };
    return { title: fix.title, kind: 'quickfix', isPreferred: true, edit: { changes } };
  });
}
