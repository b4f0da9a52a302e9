// Renaming, fixes, and the commands that rewrite imports.
import { ResponseError } from 'vscode-jsonrpc/node';
import type * as lsp from 'vscode-languageserver-protocol';
import { restoreEdits } from '../../../core/mapping/edits';
import { whyUnreadable } from '../../../core/mapping/unreadable';
import { atCursor, type Call, type Features } from '../call';
import type { Document } from '../Document';
import { pathOf } from '../paths';
import type { WarningsOf } from '../warnings';
import type { Workspace } from '../Workspace';
import { ownFixes } from './ownFixes';

const REQUEST_FAILED = -32803;

function isCleanUp({ kind = '' }: lsp.CodeAction): boolean {
  return /^source\.(?:organizeImports|removeUnused)/.test(kind);
}

export function restoreTextEdits(
  edits: readonly lsp.TextEdit[],
  file: Document,
  origin = file,
): lsp.TextEdit[] | undefined {
  if (!file.expansion)
    return edits.some(({ newText }) => origin.namesGenerated(newText)) ? undefined : [...edits];
  const inCode = edits.map((edit) => file.code.edit(edit));
  return restoreEdits(inCode, file, origin)?.map((edit) => file.source.textEdit(edit));
}

/** All of it, with the editor's own versions, or none. */
function restoreWorkspaceEdit(
  { changes, documentChanges }: lsp.WorkspaceEdit,
  { document, documentOf }: Call<unknown>,
  keeps: (edit: lsp.TextEdit, file: Document) => boolean = () => true,
): lsp.WorkspaceEdit | undefined {
  const refused: string[] = [];
  const restore = (uri: string, edits: readonly lsp.TextEdit[]): lsp.TextEdit[] | undefined => {
    const file = documentOf(uri);
    const kept = edits.filter((edit) => keeps(edit, file));
    return restoreTextEdits(kept, file, document) ?? void refused.push(uri);
  };
  const restored = {
    changes:
      changes &&
      Object.fromEntries(Object.entries(changes).map(([uri, all]) => [uri, restore(uri, all)!])),
    documentChanges: documentChanges?.map((change) => {
      if (!('edits' in change)) return change;
      const { uri } = change.textDocument;
      const edits = restore(uri, change.edits as lsp.TextEdit[])!;
      return { textDocument: { uri, version: documentOf(uri).version }, edits };
    }),
  };
  return refused.length > 0 ? undefined : restored;
}

function restoreRenaming(edit: lsp.WorkspaceEdit | null, call: Call): lsp.WorkspaceEdit | null {
  // A block's calls of a manager's methods are among their uses.
  const restored =
    edit && restoreWorkspaceEdit(edit, call, ({ range }, file) => !!file.writtenRange(range));
  if (restored !== undefined) return restored;
  throw new ResponseError(REQUEST_FAILED, 'This renaming would change a with-block.');
}

function editedBy(edit: lsp.WorkspaceEdit | null): string[] {
  const { changes = {}, documentChanges = [] } = edit ?? {};
  const versioned = documentChanges.flatMap((one) => ('edits' in one ? one.textDocument.uri : []));
  return [...Object.keys(changes), ...versioned];
}

export function edits(
  warningsOf: WarningsOf,
  workspace: Workspace,
  capabilities: lsp.ClientCapabilities,
): Features {
  async function requireAllUses({ document }: Call, edited: string[] = []): Promise<void> {
    const reason = await workspace.whyUsesMayHide([document.uri, ...edited]);
    if (reason) throw new ResponseError(REQUEST_FAILED, reason);
  }

  /** Declines those that remove unused imports, in a file where a use may be hidden. */
  function withoutCleanUps(
    actions: lsp.CodeAction[],
    { params, document }: Call<lsp.CodeActionParams>,
  ): lsp.CodeAction[] {
    const reason =
      actions.some(isCleanUp) &&
      whyUnreadable(pathOf(document.uri), document.text, document.expansion);
    if (!reason) return actions;
    if (capabilities.textDocument?.codeAction?.disabledSupport) {
      return actions.map((one) =>
        isCleanUp(one) ? { title: one.title, kind: one.kind, disabled: { reason } } : one,
      );
    }
    if (params.context.only && actions.every(isCleanUp))
      throw new ResponseError(REQUEST_FAILED, reason);
    return actions.filter((one) => !isCleanUp(one));
  }

  async function codeActions(call: Call<lsp.CodeActionParams>): Promise<lsp.CodeAction[]> {
    const { params, document } = call;
    const diagnostics = params.context.diagnostics.flatMap((one) => {
      const range = document.codeRange(one.range);
      return range ? { ...one, range } : [];
    });
    // An action on the whole file can be asked for from inside a head.
    const range =
      document.codeRange(params.range) ??
      document.code.range(document.viewToCode(document.source.span(params.range)));
    const found = await call.ask<lsp.CodeAction[]>({
      range,
      context: { ...params.context, diagnostics },
    });
    const restored = withoutCleanUps(found ?? [], call).flatMap((action) => {
      const edit = action.edit && restoreWorkspaceEdit(action.edit, call);
      if (action.edit && !edit) return [];
      const fixed = action.diagnostics?.map((one) => ({
        ...one,
        range: document.looseRange(one.range),
      }));
      return {
        ...action,
        title: document.withoutGenerated(action.title),
        edit,
        diagnostics: fixed,
      };
    });
    return [...ownFixes(call, await warningsOf(document)), ...restored];
  }

  return {
    'textDocument/codeAction': codeActions,
    async 'textDocument/rename'(call: Call) {
      const edit = await atCursor<lsp.WorkspaceEdit>(call);
      await requireAllUses(call, editedBy(edit));
      return restoreRenaming(edit, call);
    },
    'workspace/willRenameFiles': async (call: Call) => restoreRenaming(await call.ask(), call),
    async 'textDocument/prepareRename'(call: Call) {
      const found = await atCursor<{ range: lsp.Range }>(call);
      await requireAllUses(call);
      const range = found && call.document.exactRange(found.range);
      return range && { ...found, range };
    },
  };
}
