import type { Block } from './block';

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
