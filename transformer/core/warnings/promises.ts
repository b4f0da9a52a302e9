// Whether a promise may outlive a block, and how to wait for it.
import type ts from 'typescript';
import { insert } from '../fixes/Fix';
import type { Edit } from '../mapping/edits';
import type { KindName } from '../tree/kinds';
import type { CheckedItem } from './Code';
import { ask, every, some, type Inquiry, type Type } from './compiler';
import { groupStarting, itemsInside } from './groups';
import type { Subject } from './Subject';
import { isHarmlessToOutlive } from './traits';
import { remembered } from './Types';

/** The kinds of expression that `await` takes whole. */
const OPERANDS: KindName[] = [
  'Identifier',
  'ThisKeyword',
  'CallExpression',
  'NewExpression',
  'PropertyAccessExpression',
  'ElementAccessExpression',
  'TaggedTemplateExpression',
  'NonNullExpression',
  'ParenthesizedExpression',
];

/** The promises that `node` only passes on or joins, if it does no work of its own. */
function* partsOf(
  subject: Subject,
  node: ts.Expression,
): Inquiry<readonly ts.Expression[] | undefined> {
  const { tree, types } = subject;
  if (tree.is(node, 'ConditionalExpression')) return [node.whenTrue, node.whenFalse];
  if (tree.is(node, 'ArrayLiteralExpression'))
    return node.elements.length > 0 ? [...node.elements] : undefined;
  if (tree.is(node, 'Identifier')) {
    const value = tree.valueOf(yield* types.declarationAt(node));
    return value && [value];
  }
  if (!tree.is(node, 'CallExpression')) return undefined;
  const [name, receiver, given] = [
    tree.methodCalled(node),
    tree.receiverOf(node),
    node.arguments[0],
  ];
  if (name === 'map' && tree.isFunction(given)) return tree.returned(given);
  const isOfPromise =
    !!receiver && (yield* types.has(yield* types.of(receiver), 'resolve', 'race'));
  if (isOfPromise && name === 'resolve') return [...node.arguments];
  // When a task fails, `Promise.all` gives a new promise that is rejected with nobody to handle it.
  return isOfPromise && name === 'allSettled' && given ? [given] : undefined;
}

/** Whether it loses nothing when these items end before it has settled. */
export function* isSafe(
  subject: Subject,
  value: ts.Expression,
  items: readonly CheckedItem[],
  path: readonly ts.Node[] = [],
): Inquiry<boolean> {
  const { tree, types } = subject;
  const node = tree.bare(value);
  const group = yield* groupStarting(subject, node);
  const left = group ? itemsInside(subject, group, items) : items;
  if (yield* every(left, ({ manager }) => isHarmlessToOutlive(subject, manager))) return true;
  const parts = path.includes(node) ? undefined : yield* partsOf(subject, node);
  if (!parts) return false;
  // A list may hold promises. Anything else that is no promise is a value that is already there.
  const joinsList = tree.methodCalled(node) === 'allSettled';
  return yield* every(parts, function* (part) {
    const isList = joinsList || (yield* types.mayHave(yield* types.of(part), 'map'));
    if (!isList && !(yield* types.mayBeThenable(yield* types.of(part)))) return true;
    return yield* isSafe(subject, part, items, [...path, node]);
  });
}

/** The edits that put `await` before a value. */
export function awaiting(subject: Subject, value: ts.Expression): Edit[] {
  const { start, end } = subject.spanOf(value);
  return subject.tree.is(value, ...OPERANDS)
    ? [insert(start, 'await ')]
    : [insert(start, 'await ('), insert(end, ')')];
}

/** How deep in arrays and objects a promise is looked for. */
const MAX_NESTING = 3;

/** The types of what an array, a record or a plain object holds. Something that has behaviour is none of those. */
function* contentsOf({ tree, types }: Subject, type: Type): Inquiry<Type[]> {
  if (!types.is(type, 'Object', 'Intersection')) return [];
  const contents = yield* types.elements(type);
  if (contents.length > 0) return contents;
  for (const member of yield* types.members(type)) {
    const isOfClass = tree.is(
      member.declarations?.[0],
      'PropertyDeclaration',
      'Parameter',
      'GetAccessor',
    );
    if (isOfClass || types.isMethod(member)) return [];
    const value = yield* ask(types.checker.getTypeOfSymbol(member));
    if (types.is(value, 'Object') && (yield* types.signatures(value)).length > 0) return [];
    contents.push(value);
  }
  return contents;
}

/** Whether a value of the type may be a promise, or have one in an array or a plain object. */
export function* mayHoldPromise(subject: Subject, type: Type, nesting = 0): Inquiry<boolean> {
  const { types } = subject;
  if (yield* types.mayBeThenable(type)) return true;
  if (nesting === MAX_NESTING) return false;
  return yield* some(yield* types.cases(type), (one) =>
    remembered(one, `holdsPromise ${nesting}`, function* () {
      const contents = yield* contentsOf(subject, one);
      return yield* some(contents, (part) => mayHoldPromise(subject, part, nesting + 1));
    }),
  );
}
