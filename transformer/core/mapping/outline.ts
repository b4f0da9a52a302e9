// Guards against edits of the user's text, by tools that know nothing of blocks.
import type { Block, Span } from '../syntax/block';
import { skipTrivia } from '../syntax/comments';
import { findBlocks } from '../syntax/findBlocks';
import { applyEdits, type Edit } from './edits';

function outlineOf(blocks: readonly Block[], index: number): string | undefined {
  const [block, next] = [blocks[index], blocks[index + 1]];
  if (!block) return undefined;
  const targets = block.items.map(({ target }) => target?.declares);
  return JSON.stringify([block.async, block.form, targets, !!next && next.start < block.end]);
}

/** The first block of `before` whose form, items, targets or nesting an edit has changed. */
export function firstChanged(before: readonly Block[], after: readonly Block[]): Block | undefined {
  return before.find((_, index) => outlineOf(before, index) !== outlineOf(after, index));
}

/** Where an edit could change how `block` is read. What follows a `>` can make it a comparison. */
function sensitiveSpans(source: string, { start, end, form, body }: Block): Span[] {
  if (form !== 'brace') return [{ start, end: skipTrivia(source, end) }];
  return [
    { start, end: body.start },
    { start: body.end, end },
  ];
}

/** Tells whether the blocks read as before an edit: `with (<Lock>m)` must not become `with (m as Lock)`. */
export function editGuard(
  source: string,
  fileName: string,
  blocks: readonly Block[],
): (edit: Edit) => boolean {
  const sensitive = blocks.flatMap((block) => sensitiveSpans(source, block));
  return (edit) => {
    const { start, end } = edit;
    // A parse for each edit is slow, and most are nowhere near a block's own tokens.
    if (!sensitive.some((span) => span.start <= end && start <= span.end)) return true;

    const edited = findBlocks(applyEdits(source, [edit]), fileName);
    if (edited && edited.problems.length + edited.errors.length > 0) return false;
    const after = edited?.blocks ?? [];
    const untouched = blocks.filter((block) => block.start < start || block.end > end);
    const before = after.length === blocks.length ? blocks : untouched;
    return before.length === after.length && !firstChanged(before, after);
  };
}
