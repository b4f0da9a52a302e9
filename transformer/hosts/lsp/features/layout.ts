// Formatting, folding and selecting, all answered from a file's stand-in.
import type { MessageConnection } from 'vscode-jsonrpc/node';
import type * as lsp from 'vscode-languageserver-protocol';
import { syntaxOf } from '../../../core/endings';
import { LayoutMap } from '../../../core/mapping/LayoutMap';
import type { Call, Features } from '../call';
import type { Text } from '../Document';

function selection(given: lsp.SelectionRange, map: LayoutMap, text: Text): lsp.SelectionRange {
  const range = text.range(map.whole(text.span(given.range)));
  const parent = given.parent && selection(given.parent, map, text);
  return parent && JSON.stringify(parent.range) === JSON.stringify(range)
    ? parent
    : { range, parent };
}

export function layout(server: MessageConnection): Features {
  let count = 0;

  function fromStandIn<T>(restore?: (answer: T, map: LayoutMap, text: Text) => T) {
    return async (call: Call): Promise<T | null> => {
      const { expansion, source } = call.document;
      if (!expansion) return call.ask();
      const map = new LayoutMap(expansion);
      const syntax = syntaxOf(expansion.fileName);
      const uri = `untitled:ts-with-${++count}.${syntax}`;
      const languageId = syntax === 'tsx' ? 'typescriptreact' : 'typescript';
      const textDocument = { uri, languageId, version: 0, text: map.text };
      void server.sendNotification('textDocument/didOpen', { textDocument });
      try {
        const answer = await call.ask<T>({ textDocument: { uri } });
        return answer && restore ? restore(answer, map, source) : answer;
      } finally {
        void server.sendNotification('textDocument/didClose', { textDocument: { uri } });
      }
    };
  }

  const formatting = fromStandIn<lsp.TextEdit[]>((edits, map, text) =>
    map.formatting(edits.map((edit) => text.edit(edit))).map((edit) => text.textEdit(edit)),
  );
  return {
    'textDocument/formatting': formatting,
    'textDocument/rangeFormatting': formatting,
    'textDocument/onTypeFormatting': formatting,
    'textDocument/foldingRange': fromStandIn(),
    'textDocument/linkedEditingRange': fromStandIn(),
    'textDocument/selectionRange': fromStandIn<lsp.SelectionRange[]>((all, map, text) =>
      all.map((one) => selection(one, map, text)),
    ),
  };
}
