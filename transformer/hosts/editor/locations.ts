// Answers that point into any file of the project.
import type ts from 'typescript';
import type { MapOf, TextMap } from './TextMap';

/** The location in the user's text, or `undefined` for one in generated code. */
export function restoreLocation<T extends ts.DocumentSpan>(
  location: T,
  mapOf: MapOf,
): T | undefined {
  const map = mapOf(location.fileName);
  if (!map.expansion) return location;
  const textSpan = map.writtenSpan(location.textSpan);
  const contextSpan = location.contextSpan && map.looseSpan(location.contextSpan);
  return textSpan && { ...location, textSpan, contextSpan };
}

export function restoreLocations<T extends ts.DocumentSpan>(
  locations: readonly T[],
  mapOf: MapOf,
): T[] {
  return locations.flatMap((location) => restoreLocation(location, mapOf) ?? []);
}

/** Text for the user to read about the file of `map`. A `{@link}` in it has a location. */
export function restoreParts(
  parts: ts.SymbolDisplayPart[],
  map: TextMap,
  mapOf: MapOf,
): ts.SymbolDisplayPart[] {
  return parts.map((part) => {
    const { target } = part as Partial<ts.JSDocLinkDisplayPart>;
    const text = map.withoutGenerated(part.text);
    return { ...part, text, ...(target && { target: restoreLocation(target, mapOf) }) };
  });
}

interface Documented {
  readonly displayParts?: ts.SymbolDisplayPart[];
  readonly documentation?: ts.SymbolDisplayPart[];
  readonly tags?: ts.JSDocTagInfo[];
}

export function restoreDocumented<T extends Documented>(item: T, map: TextMap, mapOf: MapOf): T {
  const restore = (parts?: ts.SymbolDisplayPart[]): ts.SymbolDisplayPart[] | undefined =>
    parts && restoreParts(parts, map, mapOf);
  return {
    ...item,
    displayParts: restore(item.displayParts),
    documentation: restore(item.documentation),
    tags: item.tags?.map((tag) => ({ ...tag, text: restore(tag.text) })),
  };
}
