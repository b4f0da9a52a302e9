// The declarations of a file, and the search for one by name.
import type ts from 'typescript';
import type { EditorContext, Service } from '../context';
import type { TextMap } from '../TextMap';

/** What the user declared in `tree`. A manager written in a head outlives the constant that holds it. */
function restoreTree(tree: ts.NavigationTree, map: TextMap): ts.NavigationTree[] {
  const childItems = tree.childItems?.flatMap((child) => restoreTree(child, map));
  const nameSpan = tree.nameSpan && map.exactSpan(tree.nameSpan);
  const spans = tree.spans.flatMap((span) => map.writtenSpan(span) ?? []);
  if (spans.length === 0) return childItems ?? [];
  return [{ ...tree, text: map.withoutGenerated(tree.text), spans, nameSpan, childItems }];
}

function restoreBar(items: ts.NavigationBarItem[], map: TextMap): ts.NavigationBarItem[] {
  return items.flatMap((item) => {
    const spans = item.spans.flatMap((span) => map.writtenSpan(span) ?? []);
    if (spans.length === 0) return [];
    const childItems = restoreBar(item.childItems, map);
    return { ...item, text: map.withoutGenerated(item.text), spans, childItems };
  });
}

export function outline({ inner, mapOf }: EditorContext): Partial<Service> {
  function restoreItem(item: ts.NavigateToItem): ts.NavigateToItem | undefined {
    const map = mapOf(item.fileName);
    const textSpan = map.writtenSpan(item.textSpan);
    const containerName = map.namesGenerated(item.containerName) ? '' : item.containerName;
    return textSpan && { ...item, textSpan, containerName };
  }

  return {
    getNavigationTree: (fileName) =>
      restoreTree(inner.getNavigationTree(fileName), mapOf(fileName))[0]!,
    getNavigationBarItems: (fileName) =>
      restoreBar(inner.getNavigationBarItems(fileName), mapOf(fileName)),

    // The limit applies afterwards, or generated names would use it up.
    getNavigateToItems: (search, limit, ...rest) =>
      inner
        .getNavigateToItems(search, undefined, ...rest)
        .flatMap((item) => restoreItem(item) ?? [])
        .slice(0, limit),
  };
}
