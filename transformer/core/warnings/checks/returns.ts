// A promise that is returned from a block, which then ends before the promise settles.
import type ts from 'typescript';
import { fix } from '../../fixes/Fix';
import type { Tree } from '../../tree/Tree';
import type { CheckedItem } from '../Code';
import type { Inquiry } from '../compiler';
import { awaiting, isSafe } from '../promises';
import type { Subject } from '../Subject';

/** `await promise; return promise;` */
function wasAwaited(tree: Tree, { parent: statement }: ts.Expression, name: string): boolean {
  if (!tree.is(statement.parent, 'Block')) return false;
  const before =
    statement.parent.statements[
      [...statement.parent.statements].indexOf(statement as ts.Statement) - 1
    ];
  const wait = tree.is(before, 'ExpressionStatement') ? before.expression : undefined;
  return (
    tree.is(wait, 'AwaitExpression') &&
    tree.is(wait.expression, 'Identifier') &&
    wait.expression.text === name
  );
}

/** What is returned without an `await`, and the items that end after that. */
export function returnsInBlocks(
  subject: Subject,
): { value: ts.Expression; items: CheckedItem[] }[] {
  return subject.all('ReturnStatement').flatMap(({ expression: value }) => {
    if (!value || subject.tree.is(value, 'AwaitExpression')) return [];
    const items = subject.itemsAround(value);
    return items.length > 0 ? { value, items } : [];
  });
}

export function* unawaitedReturns(subject: Subject): Inquiry {
  const { tree, types } = subject;
  for (const { value, items } of returnsInBlocks(subject)) {
    const fn = tree.functionOf(value);
    const canAwait = tree.isAsync(fn);
    // An async generator awaits what it returns, and does so at the `return`.
    if (canAwait && fn?.asteriskToken) continue;
    if (!(yield* types.mayBeThenable(yield* types.of(value)))) continue;
    if (tree.is(value, 'Identifier') && wasAwaited(tree, value, value.text)) continue;
    if (yield* isSafe(subject, value, items)) continue;

    const advice = canAwait
      ? "Write 'return await'"
      : "Make the function async and write 'return await'";
    subject.report(
      'return-await',
      subject.spanOf(value),
      `The with-block ends before this promise settles. ${advice}, or add '// ts-with-ignore' if that is meant.`,
      canAwait ? fix("Add 'await'", awaiting(subject, value)) : undefined,
    );
  }
}
