// An attempt of `retrying` that swallows an error which is then never made good.
import type ts from 'typescript';
import { fix, insert, type Fix } from '../../fixes/Fix';
import { holds } from '../../tree/Tree';
import { variableOf } from '../../tree/variables';
import type { CheckedItem } from '../Code';
import type { Inquiry } from '../compiler';
import { isJump, statementsAfter } from '../flow';
import type { Subject } from '../Subject';
import { traitsOf } from '../traits';
import { moveBefore } from './moveBefore';

/** The loop that gives an attempt, unless that comes from another function. */
function loopOf({ tree }: Subject, { manager }: CheckedItem): ts.ForOfStatement | undefined {
  const declaration = variableOf(tree, manager)?.parent;
  const loop = tree.is(declaration, 'VariableDeclaration') ? declaration.parent.parent : undefined;
  return tree.is(loop, 'ForOfStatement') && tree.around(manager).includes(loop) ? loop : undefined;
}

function* commits(subject: Subject, { manager }: CheckedItem): Inquiry<boolean> {
  return (yield* traitsOf(subject, [manager])).includes('commits');
}

/** `async with (transaction(db) as tx, attempt)` */
function* checkOrder(subject: Subject, attempt: CheckedItem): Inquiry {
  const loop = loopOf(subject, attempt);
  // A transaction round the whole loop ends only after the last attempt.
  const outer = subject
    .itemsAround(attempt.statement)
    .filter(({ block, statement }) => (loop ? holds(loop, statement) : block === attempt.block));
  let transaction: CheckedItem | undefined;
  for (const item of outer) if (yield* commits(subject, item)) transaction = item;
  if (!transaction) return;
  // A savepoint undoes the failed attempt.
  for (const item of subject.items)
    if (holds(attempt.inside, item.statement) && (yield* commits(subject, item))) return;
  subject.report(
    'attempt-in-transaction',
    subject.spanOf(attempt.manager),
    'This attempt swallows an error before the transaction sees it, so the work of each failed attempt is committed. Enter the attempt before the transaction.',
    moveBefore(subject, attempt, transaction, 'Enter it before the transaction'),
  );
}

/** The statement that a `break` or `continue` is about. */
function targetOf({ tree }: Subject, jump: ts.BreakOrContinueStatement): ts.Node | undefined {
  const around = tree.around(jump);
  if (jump.label)
    return tree
      .only(around, 'LabeledStatement')
      .find(({ label }) => label.text === jump.label!.text)?.statement;
  const isBreak = tree.is(jump, 'BreakStatement');
  return around.find((one) => tree.isLoop(one) || (isBreak && tree.is(one, 'SwitchStatement')));
}

function leaves(subject: Subject, jump: ts.Statement, loop: ts.Node): boolean {
  const { tree } = subject;
  if (!tree.is(jump, 'BreakStatement', 'ContinueStatement')) return isJump(tree, jump);
  const target = targetOf(subject, jump);
  return target === loop ? tree.is(jump, 'BreakStatement') : !!target && holds(target, loop);
}

/** The loop ends by itself after a success, so a last `break` can go, and a last `return` can follow the loop. */
function takeOutOfLoop(
  subject: Subject,
  jump: ts.Statement,
  loop: ts.ForOfStatement,
): Fix | undefined {
  const { tree, lines } = subject;
  const isLast = (node: ts.Node): boolean =>
    tree.is(node.parent, 'Block') && [...node.parent.statements].at(-1) === node;
  if (jump.parent !== loop.statement || !isLast(jump)) return undefined;
  const span = subject.spanOf(jump);
  const before = lines.text.slice(0, span.start).trimEnd();
  // The line break after a comment must stay.
  const start = /\/\/.*$/.test(before.slice(before.lastIndexOf('\n') + 1))
    ? span.start
    : before.length;
  const removal = { start, end: span.end, text: '' };
  if (tree.is(jump, 'BreakStatement'))
    return targetOf(subject, jump) === loop ? fix("Remove the 'break'", [removal]) : undefined;

  const needsLoop = subject.within(jump).some((node) => {
    const variable = variableOf(tree, node);
    return !!variable && holds(loop, variable) && !holds(jump, variable);
  });
  if (!tree.is(jump, 'ReturnStatement') || needsLoop || !isLast(loop)) return undefined;
  const around = subject.spanOf(loop);
  const newLine = (lines.text.includes('\r\n') ? '\r\n' : '\n') + lines.indentAt(around.start);
  return fix('Move it after the loop', [
    removal,
    insert(around.end, newLine + subject.textOf(span)),
  ]);
}

/** `async with (attempt) await save(); return 'saved';` */
function checkWhatFollows(subject: Subject, attempt: CheckedItem): void {
  const { tree } = subject;
  const loop = loopOf(subject, attempt);
  const later = loop ? statementsAfter(subject, attempt.statement, loop) : [];
  const last = later.at(-1);
  if (!loop || !last || !leaves(subject, last, loop)) return;
  // With `if (!done) continue`, the author has seen to it.
  const nodes = later.flatMap((one) => tree.ownDescendants(one));
  if (tree.only(nodes, 'ContinueStatement').some((one) => targetOf(subject, one) === loop)) return;
  subject.report(
    'abandoned-retry',
    subject.spanOf(last),
    "This also runs after an attempt that failed, so its error is dropped and there is no retry. Move it into the attempt's block, or after the loop.",
    takeOutOfLoop(subject, last, loop),
  );
}

export function* retries(subject: Subject): Inquiry {
  const { types } = subject;
  for (const item of subject.items) {
    if (!(yield* types.has(yield* types.of(item.manager), '__retries__'))) continue;
    yield* checkOrder(subject, item);
    checkWhatFollows(subject, item);
  }
}
