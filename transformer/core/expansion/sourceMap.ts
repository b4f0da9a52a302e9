import { decode, encode, type SourceMapSegment } from '@jridgewell/sourcemap-codec';
import { Lines } from '../syntax/Lines';
import type { Expansion } from './Expansion';
import { Origin, type Segment } from './PositionMap';

/** A version 3 source map, as JSON. */
export interface SourceMap {
  version: 3;
  file?: string;
  sourceRoot?: string;
  sources: string[];
  sourcesContent?: string[];
  names: string[];
  mappings: string;
}

/** A word, or a punctuation mark. */
const TOKEN = /[\w$\x80-\uffff]+|\S/g;

/** The map from `code` to the user's text, exact to the token. */
function mapSegments(
  fileName: string,
  source: Lines,
  code: Lines,
  segments: readonly Segment[],
): SourceMap {
  const lines: SourceMapSegment[][] = [];
  const add = (offset: number, sourceOffset?: number): void => {
    const { line, column } = code.locationOf(offset);
    const from = sourceOffset === undefined ? undefined : source.locationOf(sourceOffset);
    while (lines.length <= line) lines.push([]);
    lines[line]!.push(from ? [column, 0, from.line, from.column] : [column]);
  };

  for (const { origin, offset, source: span } of segments) {
    if (origin !== Origin.Copy) add(offset, origin === Origin.Call ? span.start : undefined);
    else
      for (const { index } of source.text.slice(span.start, span.end).matchAll(TOKEN))
        add(offset + index, span.start + index);
  }
  return {
    version: 3,
    sources: [fileName],
    sourcesContent: [source.text],
    names: [],
    mappings: encode(lines),
  };
}

export function sourceMapOf({ fileName, sourceLines, codeLines, positions }: Expansion): SourceMap {
  return mapSegments(fileName, sourceLines, codeLines, positions.segments);
}

/** The map of a file that did not change. */
export function identityMap(source: string, fileName: string): SourceMap {
  const lines = new Lines(source);
  const whole = { origin: Origin.Copy, offset: 0, source: { start: 0, end: source.length } };
  return mapSegments(fileName, lines, lines, [whole]);
}

/** Where a compiler's position in the expansion comes from; nowhere, for scaffolding. */
function sourceOffset({ positions }: Expansion, offset: number): number | undefined {
  const { origin, offset: start, source } = positions.segmentAt(offset);
  if (origin === Origin.Copy) return source.start + offset - start;
  // The end of a node of the user's is where the generated code after it begins.
  const before = offset === start ? positions.segmentAt(offset - 1) : undefined;
  if (before?.origin === Origin.Copy) return before.source.end;
  return origin === Origin.Call ? source.start : undefined;
}

function restoreSegment(
  segment: SourceMapSegment,
  expansions: readonly (Expansion | undefined)[],
): SourceMapSegment {
  if (segment.length === 1) return segment;
  const expansion = expansions[segment[1]];
  if (!expansion) return segment;
  const inCode = expansion.codeLines.offsetOf(segment[2], segment[3]);
  const offset = sourceOffset(expansion, inCode);
  if (offset === undefined) return [segment[0]];
  ({ line: segment[2], column: segment[3] } = expansion.sourceLines.locationOf(offset));
  return segment;
}

/** A line of generated code is gone, or its columns have moved. */
export type LineChange = 'dropped' | ((column: number) => number);

/**
 * Takes the map that a compiler made from expansions, and points it at the user's text.
 *
 * @param expansions One for each of the map's `sources`; `undefined` where that has no blocks.
 */
export function restoreSourceMap(
  map: SourceMap,
  expansions: readonly (Expansion | undefined)[],
  changes?: ReadonlyMap<number, LineChange>,
): SourceMap {
  const remaining = decode(map.mappings).filter((line, index) => {
    const change = changes?.get(index);
    if (typeof change === 'function') {
      for (const segment of line) segment[0] = change(segment[0]);
      // What now begins the line is scaffolding, at which a debugger must not stop.
      line.unshift([0]);
    }
    return change !== 'dropped';
  });
  const lines = remaining.map((line) => {
    const kept: SourceMapSegment[] = [];
    for (const segment of line) {
      const restored = restoreSegment(segment, expansions);
      const last = kept.at(-1);
      if (last?.length === 1) {
        if (restored.length === 1) continue;
        // From unmapped code, VS Code's debugger looks at the next segment, and stops if that is mapped.
        if (last[0] < restored[0] - 1) kept.push([restored[0] - 1]);
      }
      kept.push(restored);
    }
    return kept;
  });
  const sourcesContent = map.sourcesContent?.map((text, i) => expansions[i]?.source ?? text);
  return { ...map, mappings: encode(lines), ...(sourcesContent && { sourcesContent }) };
}
