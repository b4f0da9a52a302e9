// Help while reading and typing: hover, completions and signatures.
import type ts from 'typescript';
import { atCursor, type Context, type Service } from '../context';
import { restoreEdits } from '../edits';
import type { FileMap } from '../FileMap';
import { restoreDocumented, restoreParts } from '../locations';

/** Like `cursorToCode`. Where a head's next item is yet to be typed, any place with its scope does. */
function cursorToComplete(map: FileMap, position: number): number | undefined {
  const cursor = map.cursorToCode(position);
  if (cursor !== undefined || !map.expansion) return cursor;
  const { source, syntax } = map.expansion;
  const block = syntax.blocks.findLast(
    ({ start, body }) => start < position && position < body.start,
  );
  if (!block || !/[(,]\s*$/.test(source.slice(block.start, position))) return undefined;
  return map.cursorToCode(block.body.start);
}

function restoreEntry(entry: ts.CompletionEntry, map: FileMap): ts.CompletionEntry | undefined {
  const isImport = entry.data !== undefined;
  if (!isImport && map.namesGenerated(`${entry.name} ${entry.insertText}`)) return undefined;
  if (!entry.replacementSpan) return entry;
  const replacementSpan = map.exactly(entry.replacementSpan);
  return replacementSpan && { ...entry, replacementSpan };
}

export function completions(context: Context): Partial<Service> {
  const { inner, mapOf } = context;

  function restoreSignature(item: ts.SignatureHelpItem, map: FileMap): ts.SignatureHelpItem {
    return {
      ...restoreDocumented(item, map, mapOf),
      suffixDisplayParts: restoreParts(item.suffixDisplayParts, map, mapOf),
      parameters: item.parameters.map((parameter) => restoreDocumented(parameter, map, mapOf)),
    };
  }

  return {
    getQuickInfoAtPosition: atCursor(context, inner.getQuickInfoAtPosition, (info, map) => {
      const textSpan = map.ifWritten(info.textSpan);
      return textSpan && { ...restoreDocumented(info, map, mapOf), textSpan };
    }),

    getSignatureHelpItems: atCursor(context, inner.getSignatureHelpItems, (help, map) => {
      // A head is the argument of a generated call.
      const opener = { start: help.applicableSpan.start - 1, length: 1 };
      if (!map.exactly(opener)) return undefined;
      const items = help.items.map((item) => restoreSignature(item, map));
      return { ...help, items, applicableSpan: map.loosely(help.applicableSpan) };
    }),

    getCompletionsAtPosition(fileName, position, ...rest) {
      const map = mapOf(fileName);
      const cursor = cursorToComplete(map, position);
      const list =
        cursor === undefined
          ? undefined
          : inner.getCompletionsAtPosition(fileName, cursor, ...rest);
      if (!list) return undefined;
      const word = map.cursorToCode(position) === cursor ? list.optionalReplacementSpan : undefined;
      return {
        ...list,
        optionalReplacementSpan: word && map.exactly(word),
        entries: list.entries.flatMap((entry) => restoreEntry(entry, map) ?? []),
      };
    },

    getCompletionEntryDetails(fileName, position, ...rest) {
      const map = mapOf(fileName);
      const cursor = cursorToComplete(map, position);
      const details =
        cursor === undefined
          ? undefined
          : inner.getCompletionEntryDetails(fileName, cursor, ...rest);
      if (!details) return undefined;
      const codeActions = details.codeActions?.flatMap((action) => {
        const changes = restoreEdits(action.changes, map, mapOf);
        return changes ? { ...action, changes } : [];
      });
      return { ...restoreDocumented(details, map, mapOf), codeActions };
    },

    getCompletionEntrySymbol: atCursor(context, inner.getCompletionEntrySymbol, (symbol) => symbol),
  };
}
