// Promises that leave a block in other ways than as the value of a `return`.
import type ts from 'typescript';
import { fix, insert, type Fix } from '../../fixes/Fix';
import { holds, type Tree } from '../../tree/Tree';
import { constantAt, variableOf, type Variable } from '../../tree/variables';
import type { CheckedItem } from '../Code';
import { ask, every, some, type Inquiry } from '../compiler';
import { awaiting, isSafe, mayHoldPromise } from '../promises';
import type { Subject } from '../Subject';
import { isCallback, isHarmlessToOutlive } from '../traits';
import { returnsInBlocks } from './returns';

const IGNORE = "or add '// ts-with-ignore' if that is meant.";

function areHarmless(subject: Subject, items: readonly CheckedItem[]): Inquiry<boolean> {
  return every(items, ({ manager }) => isHarmlessToOutlive(subject, manager));
}

/** What an expression is put together from, if that is all that it does. */
function partsOf(tree: Tree, node: ts.Expression): ts.Expression[] | undefined {
  if (tree.is(node, 'ConditionalExpression')) return [node.whenTrue, node.whenFalse];
  if (tree.is(node, 'SpreadElement')) return [node.expression];
  if (tree.is(node, 'ArrayLiteralExpression')) return [...node.elements];
  if (tree.is(node, 'ObjectLiteralExpression'))
    return [...node.properties].flatMap((one) => {
      if (tree.is(one, 'PropertyAssignment')) return one.initializer;
      if (tree.is(one, 'ShorthandPropertyAssignment')) return one.name;
      return tree.is(one, 'SpreadAssignment') ? one.expression : [];
    });
  const given = tree.methodCalled(node) === 'map' && (node as ts.CallExpression).arguments[0];
  return given && tree.isFunction(given) && !tree.isAsync(given) ? tree.returned(given) : undefined;
}

/** A value that a statement keeps in a variable, or in the array or object that a variable holds. */
interface Store {
  readonly variable: Variable;
  readonly value: ts.Expression;
}

/** `x = value`, `x[key] = value`, `x.key = value` and `x.push(value)` */
function storesIn(subject: Subject, root: ts.Node): Store[] {
  const { tree } = subject;
  return tree.only(subject.within(root), 'ExpressionStatement').flatMap(({ expression: node }) => {
    const isAssignment =
      tree.is(node, 'BinaryExpression') && tree.is(node.operatorToken, 'EqualsToken');
    const isPush = tree.is(node, 'CallExpression') && tree.methodCalled(node) === 'push';
    if (!isAssignment && !isPush) return [];
    const variable = variableOf(tree, tree.chainOf(isAssignment ? node.left : node).at(-1));
    const values = isAssignment ? [node.right] : [...(node as ts.CallExpression).arguments];
    return variable ? values.map((value) => ({ variable, value })) : [];
  });
}

/** Whether a block waits for what a variable holds, or may. */
function isAwaited(subject: Subject, variable: Variable, { inside }: CheckedItem): boolean {
  const { tree } = subject;
  const waits = subject.within(inside).flatMap((node) => {
    const isWait = tree.is(node, 'AwaitExpression', 'ForOfStatement');
    return isWait ? node.expression : [];
  });
  return waits.some((value) => subject.mentions(value, [variable]).length > 0);
}

/**
 * The parts of a value that give promises which these items started, and do not wait for.
 *
 * @param items From the inside out.
 * @param followed Each variable is followed once, since many may be made from each other.
 */
function* pendingIn(
  subject: Subject,
  value: ts.Expression,
  items: readonly CheckedItem[],
  followed = new Set<Variable>(),
): Inquiry<ts.Expression[]> {
  const { tree, types } = subject;
  const node = tree.bare(value);
  const outermost = items.at(-1)!;
  const pendingInAll = function* (parts: readonly ts.Expression[]): Inquiry<ts.Expression[]> {
    const found: ts.Expression[] = [];
    for (const part of parts) found.push(...(yield* pendingIn(subject, part, items, followed)));
    return found;
  };
  // An object with functions, such as `{ promise, resolve }`, is made to be used later.
  const isObject = tree.is(node, 'ObjectLiteralExpression');
  if (isObject && !(yield* mayHoldPromise(subject, yield* types.of(node)))) return [];
  const parts = partsOf(tree, node);
  if (parts) return yield* pendingInAll(parts);

  const variable = variableOf(tree, node);
  if (variable) {
    if (followed.has(variable) || isAwaited(subject, variable, outermost)) return [];
    followed.add(variable);
    const stores = storesIn(subject, outermost.inside).filter((one) => one.variable === variable);
    const first =
      holds(outermost.inside, variable) && (variable.parent as ts.VariableDeclaration).initializer;
    const values = [...(first ? [first] : []), ...stores.map((one) => one.value)];
    return (yield* pendingInAll(values)).length > 0 ? [node] : [];
  }
  const starts = tree.is(node, 'CallExpression', 'NewExpression', 'TaggedTemplateExpression');
  if (!starts || !(yield* mayHoldPromise(subject, yield* types.of(node)))) return [];
  // What is left of `map` has an async callback, which works on whatever it returns.
  const isHarmless =
    tree.methodCalled(node) === 'map'
      ? yield* areHarmless(subject, items)
      : yield* isSafe(subject, node, items);
  return isHarmless ? [] : [node];
}

/** For a list of promises, or an object literal that starts them. It changes the function's type. */
function* awaitAll(
  subject: Subject,
  value: ts.Expression,
  pending: ts.Expression[],
): Inquiry<Fix | undefined> {
  const { tree, types } = subject;
  const fn = tree.functionOf(value);
  if (!tree.isAsync(fn) || fn?.type) return undefined;
  const type = yield* types.of(value);
  if (yield* types.has(type, 'map', 'length')) {
    if (!(yield* some(yield* types.elements(type), (one) => types.mayBeThenable(one))))
      return undefined;
    const { start, end } = subject.spanOf(value);
    return fix("Add 'await Promise.all'", [insert(start, 'await Promise.all('), insert(end, ')')]);
  }
  for (const one of pending) {
    const isMember = tree.is(one.parent, 'PropertyAssignment') && tree.functionOf(one) === fn;
    if (!isMember || !(yield* types.mayBeThenable(yield* types.of(one)))) return undefined;
  }
  return fix(
    "Add 'await'",
    pending.flatMap((one) => awaiting(subject, one)),
  );
}

/** `return work()`, where `work` is a callback whose result may have any type */
function* isCallersResult(subject: Subject, value: ts.Expression): Inquiry<boolean> {
  const { tree, types } = subject;
  const call = constantAt(tree, value) ?? tree.bare(value);
  if (!tree.is(call, 'CallExpression') || subject.itemsAround(call).length === 0) return false;
  const type = yield* types.of(value);
  if (!types.is(type, 'TypeParameter')) return false;
  const bound = yield* ask(types.checker.getBaseConstraintOfType(type));
  return (!bound || types.is(bound, 'Unknown')) && (yield* isCallback(subject, call.expression));
}

function* checkReturn(subject: Subject, value: ts.Expression, items: CheckedItem[]): Inquiry {
  const { tree, types } = subject;
  // That is the other warning's case.
  if (yield* types.mayBeThenable(yield* types.of(value))) return;
  const fn = tree.functionOf(value);
  const span = subject.spanOf(value);

  if (yield* isCallersResult(subject, value)) {
    if (fn?.asteriskToken || (yield* areHarmless(subject, items))) return;
    const advice = tree.isAsync(fn)
      ? "Write 'return await'"
      : "Make the function async and write 'return await'";
    subject.report(
      'escaping-promise',
      span,
      `If this callback is async, the with-block ends before it does. ${advice}, or add '// ts-with-ignore' if no caller passes such a callback.`,
      tree.isAsync(fn) ? fix("Add 'await'", awaiting(subject, value)) : undefined,
    );
    return;
  }
  const pending = yield* pendingIn(subject, value, items);
  if (pending.length === 0) return;
  subject.report(
    'escaping-promise',
    span,
    `The with-block ends before the promises in this value settle. Await them in the block, ${IGNORE}`,
    yield* awaitAll(subject, value, pending),
  );
}

export function* escapingPromises(subject: Subject): Inquiry {
  for (const { value, items } of returnsInBlocks(subject))
    yield* checkReturn(subject, value, items);

  // A promise that is kept for later is a mistake only if it needs what the block has bound.
  const reported = new Set<ts.Node>();
  for (const item of subject.items.filter(({ variables }) => variables.length > 0)) {
    for (const { variable, value } of storesIn(subject, item.inside)) {
      if (holds(item.inside, variable) || reported.has(value)) continue;
      const around = subject.itemsAround(value);
      if (!around.includes(item) || subject.mentions(value, item.variables).length === 0) continue;
      const items = around.slice(0, around.indexOf(item) + 1);
      if (
        isAwaited(subject, variable, item) ||
        (yield* pendingIn(subject, value, items)).length === 0
      )
        continue;
      reported.add(value);
      subject.report(
        'escaping-promise',
        subject.spanOf(value),
        `This uses what the with-block has bound, and the block may end before it settles. Await it in the block, ${IGNORE}`,
      );
    }
  }
}
