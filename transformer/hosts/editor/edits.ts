// Turns edits of the expansion into edits of the user's text: all of them, or none.
import type ts from 'typescript';
import { Expansion } from '../../expansion/Expansion';
import { LAYOUT, restoreCarried } from './carried';
import type { MapOf } from './context';
import { GENERATED_FORM, toSpan, toTextSpan, type FileMap } from './FileMap';

function inOrder(changes: readonly ts.TextChange[]): ts.TextChange[] {
  return [...changes].sort((a, b) => a.span.start - b.span.start);
}

export function applyChanges(text: string, changes: readonly ts.TextChange[]): string {
  let [result, position] = ['', 0];
  for (const { span, newText } of inOrder(changes)) {
    result += text.slice(position, span.start) + newText;
    position = span.start + span.length;
  }
  return result + text.slice(position);
}

/** The code of `text` without its helpers, its layout and the spelling of its generated names. */
function essence(text: string, fileName: string): string {
  const expansion = Expansion.of(text, fileName, { dialect: 'branchless' });
  const code = expansion ? expansion.code.slice(0, expansion.helpersStart) : text;
  return code.replace(GENERATED_FORM, '_with_').replace(LAYOUT, '');
}

/** Whether the two texts have the same blocks, around the same code. */
export function expandAlike(one: string, other: string, fileName: string): boolean {
  return essence(one, fileName) === essence(other, fileName);
}

/** `change` as it would be if the file had no helpers, unless it is an edit of them. */
function withoutHelpers(change: ts.TextChange, expansion: Expansion): ts.TextChange | undefined {
  const { code, source } = expansion;
  const { start, end } = toSpan(change.span);
  const limit = expansion.helpersStart;
  if (end <= limit) return change;
  if (start < end) {
    // Removing a statement removes what is blank up to the next one.
    const isTrivia =
      code
        .slice(limit, end)
        .replace(/\/\/.*/, '')
        .trim() === '';
    if (start > limit || !isTrivia) return undefined;
    return { ...change, span: toTextSpan({ start, end: limit }) };
  }
  // Code that moves to another file asks for the helpers that it called.
  if (change.newText === 'export ') return { span: { start: limit, length: 0 }, newText: '' };
  // A new declaration goes at the end of the file, or before the next function.
  const newline = /\r?\n/.exec(change.newText)?.[0];
  const isBetweenLines = code[start - 1] === '\n' || code[start] === '\n';
  if (!newline || !isBetweenLines) return undefined;
  const gap = newline.repeat(/[\r\n]$/.test(source) ? 1 : 2);
  return { span: { start: limit, length: 0 }, newText: gap + change.newText.trim() + newline };
}

function restoreTextChanges(
  changes: readonly ts.TextChange[],
  map: FileMap,
): ts.TextChange[] | undefined {
  const { expansion } = map;
  if (!expansion) return [...changes];
  const [inCode, inSource]: [ts.TextChange[], ts.TextChange[]] = [[], []];
  for (const proposed of changes) {
    const change = withoutHelpers(proposed, expansion);
    if (!change) return undefined;
    const start = map.cursorToSource(change.span.start);
    const end = map.cursorToSource(change.span.start + change.span.length);
    if (start === undefined || end === undefined) return undefined;
    inCode.push(change);
    inSource.push({ span: toTextSpan({ start, end }), newText: change.newText });
  }
  // The right place is not enough: a statement put before `b()` in `with (a) b()` displaces it.
  const meant = applyChanges(expansion.code.slice(0, expansion.helpersStart), inCode);
  const made = applyChanges(expansion.source, inSource);
  return expandAlike(meant, made, expansion.fileName) ? inSource : undefined;
}

/**
 * Gives `undefined` if any one of the edits has no equal in the user's text.
 *
 * @param origin The file that the request was about, whose code the edits may carry elsewhere.
 */
export function restoreEdits(
  edits: readonly ts.FileTextChanges[],
  origin: FileMap,
  mapOf: MapOf,
): ts.FileTextChanges[] | undefined {
  const restored: ts.FileTextChanges[] = [];
  for (const edit of edits) {
    const map = mapOf(edit.fileName);
    const leaks = ({ newText }: ts.TextChange): boolean =>
      origin.namesGenerated(newText) || map.namesGenerated(newText);
    const changes = edit.textChanges.map(({ span, newText }) => ({
      span,
      newText: restoreCarried(newText, origin),
    }));
    const textChanges = !changes.some(leaks) && restoreTextChanges(changes, map);
    if (!textChanges) return undefined;
    restored.push({ ...edit, textChanges });
  }
  return restored;
}

/** Follows the name at `position` of the text that `changes` give to the text that `restored` give. */
export function restoreInserted(
  position: number,
  changes: readonly ts.TextChange[],
  restored: readonly ts.TextChange[],
): number | undefined {
  const order = changes
    .map((_, i) => i)
    .sort((a, b) => changes[a]!.span.start - changes[b]!.span.start);
  let [shift, restoredShift] = [0, 0];
  for (const i of order) {
    const [from, to] = [changes[i]!, restored[i]!];
    const offset = position - shift - from.span.start;
    if (offset >= 0 && offset < from.newText.length) {
      // The text around the name may have changed, but not how often the name comes before.
      const name = /^[\p{ID_Continue}$#]*/u.exec(from.newText.slice(offset))![0];
      const earlier = from.newText.slice(0, offset).split(name).length;
      return to.span.start + restoredShift + to.newText.split(name, earlier).join(name).length;
    }
    shift += from.newText.length - from.span.length;
    restoredShift += to.newText.length - to.span.length;
  }
  return undefined;
}
