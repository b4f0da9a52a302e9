// A query on the database itself, inside a transaction that has a handle of its own.
import type ts from 'typescript';
import { fix, type Fix } from '../../fixes/Fix';
import { holds } from '../../tree/Tree';
import { declaredBy, isSameReference, lookUp, variableOf } from '../../tree/variables';
import type { CheckedItem } from '../Code';
import { every, type Inquiry } from '../compiler';
import { namesCalled } from '../names';
import { mayHoldPromise } from '../promises';
import type { Subject } from '../Subject';
import { calledFunction, MAX_DEPTH, sourcesOf } from '../traits';

const MESSAGE =
  "This does not use the block's handle, so it runs outside the transaction, and may wait forever for a connection. " +
  "Use the handle, or add '// ts-with-ignore' if that is meant.";

/** The arguments of a call on which it begins a transaction whose handle is another object, itself or through wrappers. */
function* databasesOf(
  subject: Subject,
  manager: ts.Expression,
  depth = 0,
): Inquiry<ts.Expression[]> {
  const { tree, types } = subject;
  const call = tree.unawaited(manager);
  if (!tree.is(call, 'CallExpression') || depth > MAX_DEPTH) return [];
  const called = yield* calledFunction(subject, call);
  if (!called) {
    const [type, db] = [yield* types.of(call), call.arguments[0]];
    if (!db || !(yield* types.has(type, '__commits__'))) return [];
    // A synchronous driver has only one connection, and another library's function may take anything.
    if (yield* types.has(type, '__enter__')) return [];
    if (!(yield* namesCalled(subject, call)).includes('transaction')) return [];
    const handle = (yield* types.outcome(type, '__aenter__'))!;
    const isOther = handle !== (yield* types.of(db)) && !types.is(handle, 'Instantiable');
    return isOther ? [db] : [];
  }
  const found: ts.Expression[] = [];
  for (const source of yield* sourcesOf(subject, call, called)) {
    for (const db of yield* databasesOf(subject, source, depth + 1)) {
      const parameter = variableOf(tree, db)?.parent as ts.ParameterDeclaration;
      const given = call.arguments[[...called.parameters].indexOf(parameter)];
      if (given) found.push(given);
    }
  }
  return found;
}

/** What an item binds, and the variables of its body that are made from that, such as `{ session }`. */
function handlesOf(subject: Subject, { variables, inside }: CheckedItem): ts.Expression[] {
  const { tree } = subject;
  const handles: ts.Expression[] = [...variables];
  for (const declaration of tree.only(subject.within(inside), 'VariableDeclaration')) {
    const value = declaration.initializer && tree.bare(declaration.initializer);
    // What has been awaited is the result of a query.
    if (!value || tree.is(value, 'AwaitExpression')) continue;
    if (subject.mentions(value, handles).length > 0) handles.push(...declaredBy(tree, declaration));
  }
  return handles;
}

/** Whether a chain of calls is given the handle, or only builds a part of one that is. */
function servesHandle(
  subject: Subject,
  chain: ts.Expression,
  item: CheckedItem,
  path: ts.Node[] = [],
): boolean {
  const { tree } = subject;
  const handles = handlesOf(subject, item);
  if (subject.mentions(chain, handles).length > 0) return true;
  for (const outer of tree.ancestors(chain).filter((one) => holds(item.inside, one))) {
    if (tree.is(outer, 'AwaitExpression') || path.includes(outer)) return false;
    if (tree.is(outer, 'CallExpression', 'TaggedTemplateExpression')) {
      if (subject.mentions(tree.chainOf(outer).at(-1)!, handles).length > 0) return true;
    } else if (tree.is(outer, 'VariableDeclaration')) {
      const uses = subject.mentions(item.inside, declaredBy(tree, outer));
      return uses.some((use) => servesHandle(subject, tree.chainFrom(use), item, [...path, outer]));
    }
  }
  return false;
}

/** Whether the block runs that code. A callback runs now only if the call that gets it gives promises. */
function* runsInside(subject: Subject, node: ts.Node, { inside }: CheckedItem): Inquiry<boolean> {
  const { tree, types } = subject;
  const functions = tree
    .ancestors(node)
    .filter((one) => tree.isFunction(one) && holds(inside, one));
  return yield* every(functions, function* ({ parent }) {
    if (!tree.is(parent, 'CallExpression')) return false;
    return yield* mayHoldPromise(subject, yield* types.of(parent));
  });
}

/** For a handle that has the same method, and whose name means it at that place. */
function* useHandle(
  subject: Subject,
  db: ts.Expression,
  { binding }: CheckedItem,
): Inquiry<Fix | undefined> {
  const { tree, types } = subject;
  if (!tree.is(binding, 'Identifier') || lookUp(tree, binding.text, db) !== binding)
    return undefined;
  const handle = yield* types.of(binding);
  const method = tree.is(db.parent, 'PropertyAccessExpression') && db.parent.name.text;
  const fits = method
    ? yield* types.has(handle, method)
    : (yield* types.signatures(handle)).length > 0;
  return fits
    ? fix(`Use '${binding.text}'`, [{ ...subject.spanOf(db), text: binding.text }])
    : undefined;
}

function* checkItem(subject: Subject, item: CheckedItem, judged: Set<ts.Node>): Inquiry {
  const { tree, types } = subject;
  const call = tree.unawaited(item.manager);
  const calls = tree.only(
    subject.within(item.inside),
    'CallExpression',
    'TaggedTemplateExpression',
  );
  // Each of these has a call after it.
  const links = [...new Set(calls.flatMap((one) => tree.chainOf(one).slice(1)))];
  const usesOf = (references: readonly ts.Expression[]): ts.Expression[] =>
    links.filter((link) => references.some((one) => isSameReference(tree, one, link)));
  // Most blocks end here, without a question to the checker.
  if (!tree.is(call, 'CallExpression') || usesOf([...call.arguments]).length === 0) return;

  for (const db of usesOf(yield* databasesOf(subject, call))) {
    const chain = tree.chainFrom(db);
    if (!(yield* types.mayBeThenable(yield* types.of(chain)))) continue;
    if (judged.has(db)) continue;
    judged.add(db);
    if (servesHandle(subject, chain, item) || !(yield* runsInside(subject, chain, item))) continue;
    // The parts of a query, such as knex's `db.fn.now()`, are not reported as well.
    for (const part of subject.within(chain)) judged.add(part);
    subject.report(
      'outside-transaction',
      subject.spanOf(db),
      MESSAGE,
      yield* useHandle(subject, db, item),
    );
  }
}

export function* outsideQueries(subject: Subject): Inquiry {
  // Of two transactions on one database, the inner one answers for its body.
  const judged = new Set<ts.Node>();
  for (const item of subject.items.toReversed()) yield* checkItem(subject, item, judged);
}
