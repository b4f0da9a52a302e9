// A task that uses what a block closes before the task's group has waited for it.
import type ts from 'typescript';
import { holds, type Tree } from '../../tree/Tree';
import { variableOf } from '../../tree/variables';
import type { CheckedItem } from '../Code';
import type { Inquiry } from '../compiler';
import { groupStarting, itemsInside } from '../groups';
import type { Subject } from '../Subject';
import { isHarmlessToOutlive } from '../traits';
import { moveBefore } from './moveBefore';

/** Whether the task's promise is dropped. One that is kept may be awaited inside the block. */
function isDropped(tree: Tree, { parent }: ts.Node): boolean {
  if (tree.is(parent, 'VoidExpression', 'ExpressionStatement')) return true;
  const loop = tree.is(parent, 'ArrowFunction') ? parent.parent : undefined;
  return /^(?:forEach|map)$/.test(tree.methodCalled(loop) ?? '') && isDropped(tree, loop!);
}

export function* closedBeforeTasks(subject: Subject): Inquiry {
  const { tree, types } = subject;
  const reported = new Set<CheckedItem>();
  for (const call of subject.all('CallExpression')) {
    const given = call.arguments[0];
    const group = given && isDropped(tree, call) && (yield* groupStarting(subject, call));
    if (!group) continue;
    const around = subject.items.filter(({ inside }) => holds(inside, call)).reverse();
    // A task that gives no promise has ended when `start` returns.
    if (!(yield* types.mayBeThenable(yield* types.result(yield* types.of(given))))) continue;
    const named = tree.functionIn(variableOf(tree, given)?.parent);
    const inner = itemsInside(subject, group, around);
    const groupItem = around[inner.length];

    for (const item of inner) {
      const task = named && holds(item.inside, named) ? named : given;
      if (reported.has(item) || subject.mentions(task, item.variables).length === 0) continue;
      if (yield* isHarmlessToOutlive(subject, item.manager)) continue;
      reported.add(item);
      subject.report(
        'closed-before-tasks',
        subject.spanOf(item.manager),
        'This is closed before the task group waits for the tasks that use it. Enter it before the group, or inside the task.',
        item === inner.at(-1)
          ? moveBefore(subject, item, groupItem, 'Enter it before the group')
          : undefined,
      );
    }
  }
}
