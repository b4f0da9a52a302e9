// Points the source maps in a compiler's output at the user's text.
import type { Expansion } from '../expansion/Expansion';
import { restoreSourceMap, type SourceMap } from '../expansion/sourceMap';

const INLINE_MAP = /^\/\/# sourceMappingURL=data:[^,]*;base64,/;

/** Gives the expansion behind each of a map's `sources`. */
export type ExpansionsOf = (map: SourceMap) => readonly (Expansion | undefined)[];

function restoreJson(json: string, expansionsOf: ExpansionsOf): string {
  const map = JSON.parse(json) as SourceMap;
  return JSON.stringify(restoreSourceMap(map, expansionsOf(map)));
}

/** The text to write for an emitted file: a `.map`, or code that may end in an inline map. */
export function restoreOutput(fileName: string, text: string, expansionsOf: ExpansionsOf): string {
  if (fileName.endsWith('.map')) return restoreJson(text, expansionsOf);
  const lastLine = text.lastIndexOf('\n') + 1;
  const comment = INLINE_MAP.exec(text.slice(lastLine))?.[0];
  if (!comment) return text;
  const start = lastLine + comment.length;
  const json = Buffer.from(text.slice(start), 'base64').toString();
  return text.slice(0, start) + Buffer.from(restoreJson(json, expansionsOf)).toString('base64');
}
