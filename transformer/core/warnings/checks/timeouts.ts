// A `timeout` whose signal nothing is given.
import type ts from 'typescript';
import { fix, insert, type Fix } from '../../fixes/Fix';
import type { CheckedItem } from '../Code';
import type { Inquiry } from '../compiler';
import { namesCalled } from '../names';
import { stackEntries } from '../stacks';
import type { Subject } from '../Subject';

const MESSAGE =
  "A timeout can stop only the work that is given its signal, and nothing uses this one's. " +
  "Bind the signal, and pass it on, as in 'timeout(100) as signal, transaction(db, { signal })'.";

function* limitsTime({ types }: Subject, manager: ts.Expression): Inquiry<boolean> {
  return yield* types.has(yield* types.of(manager), '__limitsTime__');
}

/** For a head whose next item is a transaction without options. */
function* passToTransaction(subject: Subject, item: CheckedItem): Inquiry<Fix | undefined> {
  const { tree, types, items } = subject;
  const next = items[items.indexOf(item) + 1];
  const call = next?.block === item.block ? next.manager : undefined;
  if (!tree.is(call, 'CallExpression') || call.arguments.length !== 1) return undefined;
  if (!(yield* types.has(yield* types.of(call), '__commits__'))) return undefined;
  if (!(yield* namesCalled(subject, call)).includes('transaction')) return undefined;

  const name = tree.is(item.binding, 'Identifier') ? item.binding.text : undefined;
  const isTaken = tree
    .only(subject.within(item.inside), 'Identifier')
    .some((one) => one.text === 'signal' && !tree.isPropertyName(one));
  if (!name && (item.hasTarget || isTaken)) return undefined;
  const option = !name || name === 'signal' ? 'signal' : `signal: ${name}`;
  return fix('Pass the signal to the transaction', [
    ...(name ? [] : [insert(item.span.end, ' as signal')]),
    insert(subject.spanOf(call.arguments[0]!).end, `, { ${option} }`),
  ]);
}

export function* unusedTimeouts(subject: Subject): Inquiry {
  const { tree } = subject;
  for (const item of subject.items) {
    // A target that is a member keeps the signal for others.
    const isKept = item.hasTarget && !item.binding;
    if (isKept || !(yield* limitsTime(subject, item.manager))) continue;
    if (subject.usesOf(item).length > 0) continue;
    const fix = yield* passToTransaction(subject, item);
    subject.report('unused-timeout', subject.spanOf(item.manager), MESSAGE, fix);
  }
  for (const { call, given } of yield* stackEntries(subject)) {
    const { parent } = tree.is(call.parent, 'AwaitExpression') ? call.parent : call;
    if (tree.is(parent, 'ExpressionStatement') && (yield* limitsTime(subject, given)))
      subject.report('unused-timeout', subject.spanOf(given), MESSAGE);
  }
}
