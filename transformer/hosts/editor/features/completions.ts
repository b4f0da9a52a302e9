// Help while reading and typing: hover, completions and signatures.
import type ts from 'typescript';
import { atCursor, type EditorContext, type Service } from '../context';
import { restoreChanges, type TextMap } from '../TextMap';
import { restoreDocumented, restoreParts } from '../locations';

function restoreEntry(entry: ts.CompletionEntry, map: TextMap): ts.CompletionEntry | undefined {
  const isImport = entry.data !== undefined;
  if (!isImport && map.namesGenerated(`${entry.name} ${entry.insertText}`)) return undefined;
  if (!entry.replacementSpan) return entry;
  const replacementSpan = map.exactSpan(entry.replacementSpan);
  return replacementSpan && { ...entry, replacementSpan };
}

export function completions(context: EditorContext): Partial<Service> {
  const { inner, mapOf } = context;

  function restoreSignature(item: ts.SignatureHelpItem, map: TextMap): ts.SignatureHelpItem {
    return {
      ...restoreDocumented(item, map, mapOf),
      suffixDisplayParts: restoreParts(item.suffixDisplayParts, map, mapOf),
      parameters: item.parameters.map((parameter) => restoreDocumented(parameter, map, mapOf)),
    };
  }

  return {
    getQuickInfoAtPosition: atCursor(context, inner.getQuickInfoAtPosition, (info, map) => {
      const textSpan = map.writtenSpan(info.textSpan);
      return textSpan && { ...restoreDocumented(info, map, mapOf), textSpan };
    }),

    getSignatureHelpItems: atCursor(context, inner.getSignatureHelpItems, (help, map) => {
      // A head is the argument of a generated call.
      const opener = { start: help.applicableSpan.start - 1, length: 1 };
      if (!map.exactSpan(opener)) return undefined;
      const items = help.items.map((item) => restoreSignature(item, map));
      return { ...help, items, applicableSpan: map.looseSpan(help.applicableSpan) };
    }),

    getCompletionsAtPosition(fileName, position, ...rest) {
      const map = mapOf(fileName);
      const cursor = map.cursorToComplete(position);
      const list =
        cursor === undefined
          ? undefined
          : inner.getCompletionsAtPosition(fileName, cursor, ...rest);
      if (!list) return undefined;
      const word = map.cursorToCode(position) === cursor ? list.optionalReplacementSpan : undefined;
      return {
        ...list,
        optionalReplacementSpan: word && map.exactSpan(word),
        entries: list.entries.flatMap((entry) => restoreEntry(entry, map) ?? []),
      };
    },

    getCompletionEntryDetails(fileName, position, ...rest) {
      const map = mapOf(fileName);
      const cursor = map.cursorToComplete(position);
      const details =
        cursor === undefined
          ? undefined
          : inner.getCompletionEntryDetails(fileName, cursor, ...rest);
      if (!details) return undefined;
      const codeActions = details.codeActions?.flatMap((action) => {
        const changes = restoreChanges(action.changes, map, mapOf);
        return changes ? { ...action, changes } : [];
      });
      return { ...restoreDocumented(details, map, mapOf), codeActions };
    },

    getCompletionEntrySymbol: atCursor(context, inner.getCompletionEntrySymbol, (symbol) => symbol),
  };
}
