// The quick fixes for what ts-with itself reports.
import type * as lsp from 'vscode-languageserver-protocol';
import { ADD_AWAIT, type Warning } from '../../../core/warnings';
import type { Call } from '../call';

export function ownFixes(
  { params, document }: Call<lsp.CodeActionParams>,
  warnings: Warning[],
): lsp.CodeAction[] {
  const { start, end } = document.source.span(params.range);
  const edits = warnings.findLast((one) => one.start <= end && start <= one.end)?.edits;
  if (!edits || !(params.context.only?.includes('quickfix') ?? true)) return [];
  const changes = { [document.uri]: edits.map((edit) => document.source.textEdit(edit)) };
  return [{ title: ADD_AWAIT, kind: 'quickfix', isPreferred: true, edit: { changes } }];
}
