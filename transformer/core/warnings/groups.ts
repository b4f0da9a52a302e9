// Finds the tasks of task groups.
import type ts from 'typescript';
import { memberRead, variableOf } from '../tree/variables';
import type { CheckedItem } from './Code';
import type { Inquiry } from './compiler';
import type { Subject } from './Subject';

/** The group, or the pattern that takes it apart, if `node` is a call of its `start`. */
export function* groupStarting(
  { tree, types, lines }: Subject,
  node: ts.Node,
): Inquiry<ts.Node | undefined> {
  if (!tree.is(node, 'CallExpression') || !lines.text.includes('start')) return undefined;
  const member = memberRead(tree, node.expression);
  if (member?.name !== 'start') return undefined;
  const isGroup = yield* types.mayHave(yield* types.of(member.owner), 'start', 'cancel', 'signal');
  return isGroup ? member.owner : undefined;
}

/**
 * The items that end before a group's tasks do. Those are the ones inside the group's own item, or
 * all of them if the group comes from elsewhere.
 *
 * @param items From the inside out.
 */
export function itemsInside(
  { tree }: Subject,
  group: ts.Node,
  items: readonly CheckedItem[],
): readonly CheckedItem[] {
  const { parent } = group;
  const isTakenApart = tree.is(parent, 'VariableDeclaration') && parent.name === group;
  const variable = variableOf(tree, isTakenApart ? parent.initializer : group);
  const own = items.findIndex(({ binding }) => binding && [group, variable].includes(binding));
  return own < 0 ? items : items.slice(0, own);
}
