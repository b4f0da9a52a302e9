// From a name to its other places: definitions, references, renaming and calls.
import type ts from 'typescript';
import { atCursor, type EditorContext, type Service } from '../context';
import { restoreLocation, restoreLocations } from '../locations';

const CANNOT_RENAME: ts.RenameInfo = {
  canRename: false,
  localizedErrorMessage: 'You cannot rename this element.',
};

export function navigation(context: EditorContext): Partial<Service> {
  const { inner, mapOf } = context;
  const locations = <T extends ts.DocumentSpan>(all: readonly T[]): T[] =>
    restoreLocations(all, mapOf);

  function definitions<T extends ts.DefinitionInfo>(all: readonly T[]): T[] {
    return locations(all).map((definition) => {
      // Its type says otherwise, but it is missing for a definition at the top level.
      const containerName = definition.containerName as string | undefined;
      const isHidden = mapOf(definition.fileName).namesGenerated(containerName ?? '');
      return isHidden ? { ...definition, containerName: '' } : definition;
    });
  }

  function referencedSymbols(symbols: ts.ReferencedSymbol[]): ts.ReferencedSymbol[] {
    return symbols.flatMap((symbol) => {
      const references = locations(symbol.references);
      const [definition] = definitions([symbol.definition]);
      if (definition) return { definition, references };
      // The user's `__enter__` may be typed by a helper's, and still has to be found.
      const [first] = references;
      if (!first) return [];
      const { fileName, textSpan, contextSpan } = first;
      const unplaced = { ...symbol.definition, name: '', displayParts: [] };
      return { definition: { ...unplaced, fileName, textSpan, contextSpan }, references };
    });
  }

  function highlights({ fileName, highlightSpans }: ts.DocumentHighlights): ts.DocumentHighlights {
    const placed = highlightSpans.map((span) => ({ ...span, fileName }));
    return { fileName, highlightSpans: locations(placed) };
  }

  function callItem(item: ts.CallHierarchyItem): ts.CallHierarchyItem[] {
    const map = mapOf(item.file);
    const selectionSpan = map.writtenSpan(item.selectionSpan);
    if (!selectionSpan) return [];
    const containerName = map.namesGenerated(item.containerName ?? '')
      ? undefined
      : item.containerName;
    return [{ ...item, containerName, selectionSpan, span: map.looseSpan(item.span) }];
  }

  function callSpans(spans: ts.TextSpan[], fileName: string): ts.TextSpan[] {
    return spans.flatMap((span) => mapOf(fileName).writtenSpan(span) ?? []);
  }

  const renameInfo = atCursor(context, inner.getRenameInfo, (info, map) => {
    if (!info.canRename) return info;
    const triggerSpan = map.exactSpan(info.triggerSpan);
    return (
      triggerSpan && {
        ...info,
        triggerSpan,
        fullDisplayName: map.withoutGenerated(info.fullDisplayName),
      }
    );
  });
  const incomingCalls = atCursor(
    context,
    inner.provideCallHierarchyIncomingCalls,
    (calls) => calls,
  );
  const outgoingCalls = atCursor(
    context,
    inner.provideCallHierarchyOutgoingCalls,
    (calls) => calls,
  );

  return {
    getDefinitionAtPosition: atCursor(context, inner.getDefinitionAtPosition, definitions),
    getTypeDefinitionAtPosition: atCursor(context, inner.getTypeDefinitionAtPosition, definitions),
    getImplementationAtPosition: atCursor(context, inner.getImplementationAtPosition, locations),
    getReferencesAtPosition: atCursor(context, inner.getReferencesAtPosition, locations),
    findReferences: atCursor(context, inner.findReferences, referencedSymbols),
    getFileReferences: (fileName) => locations(inner.getFileReferences(fileName)),
    getDocumentHighlights: atCursor(context, inner.getDocumentHighlights, (all) =>
      all.map(highlights),
    ),

    getDefinitionAndBoundSpan: atCursor(context, inner.getDefinitionAndBoundSpan, (bound, map) => {
      const textSpan = map.writtenSpan(bound.textSpan);
      return (
        textSpan && { textSpan, definitions: bound.definitions && definitions(bound.definitions) }
      );
    }),

    /** The server calls this with the references that it got, when several projects gave some. */
    updateIsDefinitionOfReferencedSymbols(symbols, known) {
      const inCode = symbols.map((symbol) => ({
        ...symbol,
        references: symbol.references.map((reference) => ({
          ...reference,
          textSpan: mapOf(reference.fileName).codeView(reference.textSpan),
        })),
      }));
      const restore = (span: ts.DocumentSpan): ts.DocumentSpan =>
        restoreLocation(span, mapOf) ?? span;
      const isUpdated = inner.updateIsDefinitionOfReferencedSymbols(inCode, {
        has: (span) => known.has(restore(span)),
        add: (span) => known.add(restore(span)),
      });
      symbols.forEach(({ references }, i) =>
        references.forEach((reference, j) => {
          reference.isDefinition = inCode[i]!.references[j]!.isDefinition;
        }),
      );
      return isUpdated;
    },

    getRenameInfo: (fileName, position, preferences) =>
      renameInfo(fileName, position, preferences) ?? CANNOT_RENAME,
    findRenameLocations: atCursor(
      context,
      inner.findRenameLocations,
      locations,
    ) as Service['findRenameLocations'],

    prepareCallHierarchy: atCursor(context, inner.prepareCallHierarchy, (items) =>
      Array.isArray(items) ? items.flatMap(callItem) : callItem(items)[0],
    ),

    provideCallHierarchyIncomingCalls: (fileName, position) =>
      (incomingCalls(fileName, position) ?? []).flatMap((call) => {
        const [[from], fromSpans] = [
          callItem(call.from),
          callSpans(call.fromSpans, call.from.file),
        ];
        return from && fromSpans.length > 0 ? { from, fromSpans } : [];
      }),

    provideCallHierarchyOutgoingCalls(fileName, position) {
      // The calls stand where the function is declared, which need not be where the cursor is.
      const cursor = mapOf(fileName).cursorToCode(position);
      const [caller] =
        cursor === undefined ? [] : [inner.prepareCallHierarchy(fileName, cursor) ?? []].flat();
      return (outgoingCalls(fileName, position) ?? []).flatMap((call) => {
        const [[to], fromSpans] = [
          callItem(call.to),
          callSpans(call.fromSpans, caller?.file ?? fileName),
        ];
        return to && fromSpans.length > 0 ? { to, fromSpans } : [];
      });
    },
  };
}
