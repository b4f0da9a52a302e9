// A comment about one line must go on covering that line's code, wherever the conversion has put it.
import { applyEdits } from '../../mapping/edits';
import { lastAtMost } from '../../syntax/Lines';
import { removalOf, type Comment } from '../comments';
import type { Piece } from '../EjectedText';
import type { ParsedText } from '../ParsedText';
import { directivesOf, exempting, type Stretch } from './directives';

/** @param pieces Where the text of `source` stands in `converted`. */
export function withDirectivesFollowing(
  source: ParsedText,
  converted: ParsedText,
  pieces: readonly Piece[],
  newline: string,
): string {
  const directives = directivesOf(source).filter(({ action }) => action.endsWith('line'));
  if (directives.length === 0) return converted.text;
  const sorted = pieces.toSorted((a, b) => a.start - b.start);
  const starts = sorted.map(({ start }) => start);
  const places = new Map<number, number[]>();
  for (const { start, line } of pieces) {
    const from = source.lines.lineOf(start);
    if (!places.get(from)?.push(line)) places.set(from, [line]);
  }
  const arrived = new Map(directivesOf(converted).map((one) => [one.start, one]));

  const [leaving, stretches]: [Comment[], Stretch[]] = [[], []];
  for (const { start, end, action } of directives) {
    const piece = sorted[lastAtMost(starts, start)]!;
    const directive = arrived.get(
      converted.lines.offsetOf(piece.line, piece.column + start - piece.start),
    );
    const step = Number(action === 'disable-next-line');
    const lines = places.get(source.lines.lineOf(end) + step);
    if (!directive || !lines) continue;
    if (lines.every((line) => line === converted.lines.lineOf(directive.end) + step)) continue;
    leaving.push(directive);
    stretches.push({ ...directive, first: lines[0]!, last: lines.at(-1)! });
  }
  return applyEdits(converted.text, [
    ...exempting(converted, stretches, newline, leaving),
    ...leaving.map((comment) => removalOf(comment, converted)),
  ]);
}
