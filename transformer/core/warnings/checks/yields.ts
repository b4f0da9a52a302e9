// A `yield` inside a block that must not be left while it is open, in a generator that is no manager.
import type ts from 'typescript';
import type { Fn } from '../../tree/kinds';
import type { CheckedItem } from '../Code';
import { some, type Inquiry } from '../compiler';
import { functionAt, generatorManagers, loneYield } from '../generators';
import { managersAround } from '../stacks';
import type { Subject } from '../Subject';
import { traitsOf } from '../traits';

const IN_TRANSACTION =
  "If this generator's consumer stops or throws here, the transaction commits the work done so far. " +
  'Collect the values and yield them after the block, or open the transaction round the loop that reads them. ' +
  "If it only reads, pass 'readOnly: true'.";

const IN_TASK =
  "At this 'yield' the generator's consumer takes over, and the block's tasks or value outlive their place. " +
  'Yield after the block, or put the block round the loop that reads this generator.';

function* isLoopedOver(subject: Subject, fn: Fn): Inquiry<boolean> {
  return yield* some(subject.all('ForOfStatement'), function* ({ expression: call }) {
    if (!subject.tree.is(call, 'CallExpression')) return false;
    return (yield* functionAt(subject, call.expression)) === fn;
  });
}

/**
 * Another file may give it to `contextmanager`. A manager yields once, and hands on what its blocks
 * have bound or else nothing.
 */
function* looksLikeManager(
  subject: Subject,
  fn: Fn,
  node: ts.YieldExpression,
  items: CheckedItem[],
): Inquiry<boolean> {
  const bound = items.flatMap(({ variables }) => variables);
  const handsOn = !node.expression || subject.mentions(node.expression, bound).length > 0;
  return loneYield(subject.tree, fn) === node && handsOn && !(yield* isLoopedOver(subject, fn));
}

export function* yieldsInBlocks(subject: Subject): Inquiry {
  let managers: Set<Fn> | undefined;
  for (const node of subject.all('YieldExpression')) {
    const items = subject.itemsAround(node);
    const fn = subject.tree.functionOf(node);
    if (!fn || items.length === 0 || (yield* looksLikeManager(subject, fn, node, items))) continue;
    if ((managers ??= yield* generatorManagers(subject)).has(fn)) continue;

    const traits = yield* traitsOf(subject, managersAround(subject, node));
    const span = subject.spanOf(node);
    if (traits.includes('commits')) subject.report('yield-in-transaction', span, IN_TRANSACTION);
    if (traits.includes('staysInTask')) subject.report('yield-in-task', span, IN_TASK);
  }
}
