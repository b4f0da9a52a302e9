// Finds the tasks of task groups.
import type ts from 'typescript';
import type { Inquiry } from './compiler';
import type { Item } from './items';
import type { Subject } from './Subject';

/** The group, if `node` is a call of its `start`. */
export function* groupStarting(
  { tree, types }: Subject,
  node: ts.Node,
): Inquiry<ts.Expression | undefined> {
  const group = tree.calledName(node) === 'start' && tree.receiverOf(node as ts.CallExpression);
  const isGroup =
    group && (yield* types.mayHave(yield* types.of(group), 'start', 'cancel', 'signal'));
  return isGroup ? group : undefined;
}

/**
 * The items that end before a group's tasks do. Those are the ones inside the group's own item, or
 * all of them if the group comes from elsewhere.
 *
 * @param items From the inside out.
 */
export function itemsInside(
  { tree }: Subject,
  group: ts.Expression,
  items: readonly Item[],
): readonly Item[] {
  const name = tree.is(group, 'Identifier') ? group.text : '';
  const own = items.findIndex(({ binding }) => tree.declaredNames(binding).includes(name));
  return own < 0 ? items : items.slice(0, own);
}
