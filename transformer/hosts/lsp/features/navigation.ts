// From a name to its other places, and the outline.
import type * as lsp from 'vscode-languageserver-protocol';
import { atCursor, scrubbed, type Call, type Features } from '../call';
import type { Document, DocumentOf } from '../Document';

export function restoreLocation(
  { uri, range }: lsp.Location,
  documentOf: DocumentOf,
): lsp.Location | undefined {
  const written = documentOf(uri).writtenRange(range);
  return written && { uri, range: written };
}

function restoreLink(link: lsp.LocationLink, call: Call): lsp.LocationLink | undefined {
  const { targetUri, targetRange, originSelectionRange: origin } = link;
  const target = call.documentOf(targetUri);
  const targetSelectionRange = target.writtenRange(link.targetSelectionRange);
  if (!targetSelectionRange) return undefined;
  return {
    targetUri,
    targetSelectionRange,
    targetRange: target.writtenRange(targetRange) ?? targetSelectionRange,
    originSelectionRange: origin && call.document.writtenRange(origin),
  };
}

async function places(call: Call): Promise<(lsp.Location | lsp.LocationLink)[]> {
  const found = (await atCursor<lsp.Definition | lsp.LocationLink[]>(call)) ?? [];
  return [found]
    .flat()
    .flatMap(
      (one) =>
        ('uri' in one ? restoreLocation(one, call.documentOf) : restoreLink(one, call)) ?? [],
    );
}

type AnySymbol = lsp.DocumentSymbol | lsp.SymbolInformation;

/** A manager written in a head outlives the constant that holds it. */
function restoreSymbol(symbol: AnySymbol, call: Call): AnySymbol[] {
  if ('location' in symbol) {
    const file = call.documentOf(symbol.location.uri);
    const location = restoreLocation(symbol.location, call.documentOf);
    if (!location || file.namesGenerated(symbol.name)) return [];
    const isHidden = file.namesGenerated(symbol.containerName ?? '');
    return [{ ...symbol, location, containerName: isHidden ? undefined : symbol.containerName }];
  }
  const { document } = call;
  const children = symbol.children?.flatMap((child) => restoreSymbol(child, call)) ?? [];
  const selectionRange = document.writtenRange(symbol.selectionRange);
  if (!selectionRange) return children;
  const range = document.writtenRange(symbol.range) ?? selectionRange;
  const name = document.withoutGenerated(symbol.name);
  return [{ ...symbol, name, range, selectionRange, children: children as lsp.DocumentSymbol[] }];
}

async function symbols(call: Call): Promise<AnySymbol[] | undefined> {
  return (await call.ask<AnySymbol[]>())?.flatMap((symbol) => restoreSymbol(symbol, call));
}

function restoreItem(item: lsp.CallHierarchyItem, file: Document): lsp.CallHierarchyItem[] {
  const selectionRange = file.writtenRange(item.selectionRange);
  if (!selectionRange) return [];
  return [{ ...scrubbed(item, file), selectionRange, range: file.looseRange(item.range) }];
}

type Calls = lsp.CallHierarchyIncomingCall & lsp.CallHierarchyOutgoingCall;

function calls(end: 'from' | 'to') {
  return async (call: Call<{ item: lsp.CallHierarchyItem }>): Promise<object[] | undefined> => {
    const { params, documentOf } = call;
    const own = documentOf(params.item.uri);
    const selectionRange = own.codeRange(params.item.selectionRange);
    if (!selectionRange) return [];
    const item = { ...params.item, selectionRange, range: selectionRange };
    return (await call.ask<Calls[]>({ item }))?.flatMap((one) => {
      const other = documentOf(one[end].uri);
      const [restored] = restoreItem(one[end], other);
      const caller = end === 'from' ? other : own;
      const fromRanges = one.fromRanges.flatMap((range) => caller.writtenRange(range) ?? []);
      return restored && fromRanges.length > 0 ? { [end]: restored, fromRanges } : [];
    });
  };
}

async function ranged(call: Call, found: Promise<{ range: lsp.Range }[] | null>): Promise<unknown> {
  return (await found)?.flatMap((one) => {
    const range = call.document.writtenRange(one.range);
    return range ? { ...one, range } : [];
  });
}

async function resolveLens(call: Call<lsp.CodeLens>): Promise<lsp.CodeLens> {
  const { params: lens, document, documentOf } = call;
  const { command } =
    (await call.ask<lsp.CodeLens>({ range: document.codeRange(lens.range) })) ?? {};
  if (!command?.arguments) return { ...lens, command };
  const [uri, , found] = command.arguments as [string, lsp.Position, lsp.Location[]];
  const locations = found.flatMap((one) => restoreLocation(one, documentOf) ?? []);
  const title = command.title.replace(/\d+/, String(locations.length));
  return { ...lens, command: { ...command, title, arguments: [uri, lens.range.start, locations] } };
}

export const navigation: Features = {
  'textDocument/definition': places,
  'textDocument/typeDefinition': places,
  'textDocument/implementation': places,
  'textDocument/references': places,
  'textDocument/documentHighlight': (call: Call) => ranged(call, atCursor(call)),
  'textDocument/documentSymbol': symbols,
  'workspace/symbol': symbols,
  'textDocument/codeLens': (call: Call) => ranged(call, call.ask()),
  'codeLens/resolve': resolveLens,
  'textDocument/prepareCallHierarchy': async (call: Call) =>
    (await atCursor<lsp.CallHierarchyItem[]>(call))?.flatMap((item) =>
      restoreItem(item, call.documentOf(item.uri)),
    ),
  'callHierarchy/incomingCalls': calls('from'),
  'callHierarchy/outgoingCalls': calls('to'),
};
