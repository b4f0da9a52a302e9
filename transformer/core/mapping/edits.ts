// Turns edits of the expansion into edits of the user's text: all of them, or none.
import { Expansion } from '../expansion/Expansion';
import type { Span } from '../syntax/block';
import { skipTrivia } from '../syntax/comments';
import { LAYOUT, restoreCarried } from './carried';
import { GENERATED_FORM, type FileMap } from './FileMap';

/** Puts `text` in place of the span. */
export interface Edit extends Span {
  readonly text: string;
}

export function applyEdits(text: string, edits: readonly Edit[]): string {
  let [result, position] = ['', 0];
  for (const edit of [...edits].sort((a, b) => a.start - b.start)) {
    result += text.slice(position, edit.start) + edit.text;
    position = edit.end;
  }
  return result + text.slice(position);
}

/** The code of `text` without its helpers, its layout, and how it spells and declares generated names. */
function essence(text: string, { fileName, options: { shape } }: Expansion): string {
  const expansion = Expansion.of(text, fileName, { shape });
  const code = expansion ? expansion.code.slice(0, expansion.helpersStart) : text;
  return code
    .replace(GENERATED_FORM, '_with_')
    .replace(LAYOUT, '')
    .replaceAll('let_with__with_', 'const_with_');
}

/** Whether the two texts have the same blocks, around the same code. */
export function expandAlike(one: string, other: string, like: Expansion): boolean {
  return essence(one, like) === essence(other, like);
}

/** `edit` as it would be if the file had no helpers, unless it is an edit of them. */
function withoutHelpers(
  edit: Edit,
  { code, source, helpersStart: limit }: Expansion,
): Edit | undefined {
  const { start, end, text } = edit;
  if (end <= limit) return edit;
  // Removing a statement removes what is blank up to the next one.
  if (start < end)
    return start <= limit && skipTrivia(code, limit) >= end ? { ...edit, end: limit } : undefined;
  // Code that moves to another file asks for the helpers that it called.
  if (text === 'export ') return { start: limit, end: limit, text: '' };
  // A new declaration goes at the end of the file, or before the next function.
  const newline = /\r?\n/.exec(text)?.[0];
  const isBetweenLines = code[start - 1] === '\n' || code[start] === '\n';
  if (!newline || !isBetweenLines) return undefined;
  const gap = newline.repeat(/[\r\n]$/.test(source) ? 1 : 2);
  return { start: limit, end: limit, text: gap + text.trim() + newline };
}

/**
 * Gives `undefined` if any one of the edits has no equal in the user's text.
 *
 * @param map That of the file to edit.
 * @param origin That of the file that the request was about, whose code the edits may carry elsewhere.
 */
export function restoreEdits(
  proposed: readonly Edit[],
  map: FileMap,
  origin: FileMap,
): Edit[] | undefined {
  const edits = proposed.map((edit) => ({ ...edit, text: restoreCarried(edit.text, origin) }));
  if (edits.some(({ text }) => origin.namesGenerated(text) || map.namesGenerated(text)))
    return undefined;
  const { expansion } = map;
  if (!expansion) return edits;

  const [inCode, inSource]: [Edit[], Edit[]] = [[], []];
  for (const edit of edits.map((one) => withoutHelpers(one, expansion))) {
    if (!edit) return undefined;
    const [start, end] = [map.cursorToSource(edit.start), map.cursorToSource(edit.end)];
    if (start === undefined || end === undefined) return undefined;
    inCode.push(edit);
    inSource.push({ start, end, text: edit.text });
  }
  // The right place is not enough: a statement put before `b()` in `with (a) b()` displaces it.
  const meant = applyEdits(expansion.code.slice(0, expansion.helpersStart), inCode);
  const made = applyEdits(expansion.source, inSource);
  return expandAlike(meant, made, expansion) ? inSource : undefined;
}

/** Follows the name at `position` of the text that `edits` give to the text that `restored` give. */
export function restoreInserted(
  position: number,
  edits: readonly Edit[],
  restored: readonly Edit[],
): number | undefined {
  const order = edits.map((_, i) => i).sort((a, b) => edits[a]!.start - edits[b]!.start);
  let [shift, restoredShift] = [0, 0];
  for (const i of order) {
    const [from, to] = [edits[i]!, restored[i]!];
    const offset = position - shift - from.start;
    if (offset >= 0 && offset < from.text.length) {
      // The text around the name may have changed, but not how often the name comes before.
      const name = /^[\p{ID_Continue}$#]*/u.exec(from.text.slice(offset))![0];
      const earlier = from.text.slice(0, offset).split(name).length;
      return to.start + restoredShift + to.text.split(name, earlier).join(name).length;
    }
    shift += from.text.length - (from.end - from.start);
    restoredShift += to.text.length - (to.end - to.start);
  }
  return undefined;
}
