import { applyEdits } from '../mapping/edits';
import type { Span } from '../syntax/block';
import { COMMENT } from '../syntax/comments';
import type { Tree } from './Tree';

export interface Comment extends Span {
  readonly text: string;
}

/** For a stretch that has no strings in it. */
export function commentsIn(source: string, { start, end }: Span): Comment[] {
  return [...source.slice(start, end).matchAll(new RegExp(COMMENT, 'g'))].map(
    ({ 0: text, index }) => ({ start: start + index, end: start + index + text.length, text }),
  );
}

export function commentsOf(tree: Tree): Comment[] {
  const pattern = new RegExp(COMMENT, 'g');
  const comments: Comment[] = [];
  pattern.lastIndex = tree.top;
  for (let match; (match = pattern.exec(tree.text));) {
    const literal = tree.literalAt(match.index);
    if (literal) pattern.lastIndex = literal.end;
    else comments.push({ start: match.index, end: pattern.lastIndex, text: match[0] });
  }
  return comments;
}

/** Whether it hides the compiler's errors on the next line of code. */
export function hidesErrors(comment: string): boolean {
  return /^[\s/*]*@ts-(?:expect-error|ignore).*$(?![^])/m.test(comment);
}

export function isAboutNextLine(comment: string): boolean {
  return hidesErrors(comment) || /-next-line\b|\b(?:prettier|biome)-ignore\b/.test(comment);
}

/** Takes out each `ts-with-ignore`, which nothing reads any more. A reason that follows one stays. */
export function withoutIgnores(tree: Tree): string {
  const { text, lines } = tree;
  const edits = commentsOf(tree).flatMap(({ start, end, text: comment }) => {
    const mark = /^(\/[/*]\s*)ts-with-ignore\b[\s:-]*/.exec(comment);
    if (!mark) return [];
    if (!/^(?:\*\/)?$/.test(comment.slice(mark[0].length)))
      return [{ start, end: start + mark[0].length, text: mark[1]! }];
    const nextLine = lines.starts[lines.lineOf(end) + 1] ?? text.length;
    if (tree.beginsLine(start) && !text.slice(end, nextLine).trim())
      return [{ start: lines.starts[lines.lineOf(start)]!, end: nextLine, text: '' }];
    // In `return /* … */value` it is all that parts two words.
    if (/\w/.test(text[end] ?? '')) return [{ start, end, text: ' ' }];
    while (/[ \t]/.test(text[start - 1] ?? '')) start--;
    return [{ start, end, text: '' }];
  });
  return applyEdits(text, edits);
}
