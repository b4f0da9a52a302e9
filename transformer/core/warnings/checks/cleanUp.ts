// Code after the `yield` of a generator manager, which is skipped when the block throws.
import type ts from 'typescript';
import { holds, type Tree } from '../../tree/Tree';
import { isSameReference, memberRead } from '../../tree/variables';
import type { Code } from '../Code';
import { every, some, type Inquiry } from '../compiler';
import { statementsAfter } from '../flow';
import { generatorManagers } from '../generators';
import { CLOSING_METHODS, namesCalled } from '../names';
import { managersAround } from '../stacks';
import type { Subject } from '../Subject';
import { calledFunction, MAX_DEPTH, traitsOf } from '../traits';
import { addFinally } from './addFinally';

const MESSAGE =
  "If the block throws, the error comes out of this 'yield' and the code after it does not run. " +
  "Write 'try { yield } finally { ... }', or add '// ts-with-ignore' if that code is only for success.";

/**
 * Methods, and functions of libraries, that judge or keep what the block did. No type tells `mock.verify()`
 * or `user.save()` from clean-up, and each would be a false alarm.
 */
const FOR_SUCCESS = /^(?:assert|check|expect|persist|publish|save|validate|verify)(?![a-z])/;

/** The expressions that are run for their effect. */
function stepsIn(code: Code, roots: readonly ts.Node[]): ts.Expression[] {
  const { tree } = code;
  return roots
    .flatMap((root) => tree.ownDescendants(root))
    .flatMap((node) => {
      if (tree.is(node, 'ExpressionStatement')) return code.isWritten(node) ? node.expression : [];
      if (tree.is(node, 'VariableDeclaration'))
        return node.initializer && closedBy(tree, node.initializer).length > 0
          ? node.initializer
          : [];
      const value = tree.is(node, 'ReturnStatement') ? node.expression : undefined;
      return value && tree.is(tree.unawaited(value), 'CallExpression') ? value : [];
    });
}

/** The things on which some code calls a method that closes. */
function closedBy(tree: Tree, root: ts.Node): ts.Node[] {
  return tree.only(tree.ownDescendants(root), 'CallExpression').flatMap(({ expression }) => {
    const member = memberRead(tree, expression);
    return member && CLOSING_METHODS.has(member.name) ? member.owner : [];
  });
}

function* isForSuccess(subject: Subject, step: ts.Expression, depth = 0): Inquiry<boolean> {
  const { tree } = subject;
  if (closedBy(tree, step).length > 0 || depth > MAX_DEPTH) return false;
  if ((yield* namesCalled(subject, step)).some((name) => FOR_SUCCESS.test(name))) return true;
  // So is a function of the user's that takes no other steps, or that only throws.
  const fn = yield* calledFunction(subject, tree.unawaited(step));
  if (!fn?.body) return false;
  const steps = tree.is(fn.body, 'Block') ? stepsIn(subject.codeOf(fn), [fn.body]) : [fn.body];
  if (steps.length === 0) return tree.own(fn, 'ThrowStatement').length > 0;
  return yield* every(steps, (one) => isForSuccess(subject, one, depth + 1));
}

/** The variables, and the members of `this`, that some code mentions. */
function thingsIn(subject: Subject, root: ts.Node): ts.Expression[] {
  const { tree } = subject;
  const nodes = subject.within(root);
  const members = tree.only(nodes, 'ThisKeyword').map(({ parent }) => parent as ts.Expression);
  return [...tree.only(nodes, 'Identifier'), ...members];
}

function overlap(tree: Tree, first: readonly ts.Node[], second: readonly ts.Node[]): boolean {
  const isSame = (a: ts.Node, b: ts.Node): boolean =>
    a === b || isSameReference(tree, a as ts.Expression, b as ts.Expression);
  return first.some((a) => second.some((b) => isSame(a, b)));
}

/** Whether an error that comes into this try statement stops there. */
function stopsErrors(tree: Tree, { catchClause }: ts.TryStatement): boolean {
  const nodes = catchClause && tree.ownDescendants(catchClause);
  return !!nodes && tree.only(nodes, 'ThrowStatement', 'ReturnStatement').length === 0;
}

/** The statements that run after a `yield`, and that an error from it can skip. */
function skippedAfter(subject: Subject, node: ts.Node, tries: ts.TryStatement[]): ts.Statement[] {
  const { tree } = subject;
  const stop = tries.find((one) => holds(one.tryBlock, node) && stopsErrors(tree, one));
  const later = statementsAfter(subject, node, stop);
  // What follows another `yield` is that one's.
  const next = later.findIndex(
    (one) => tree.only(tree.ownDescendants(one), 'YieldExpression').length > 0,
  );
  return next < 0 ? later : later.slice(0, next);
}

function* checkYield(subject: Subject, node: ts.YieldExpression): Inquiry {
  const { tree } = subject;
  const tries = tree
    .only(tree.around(node), 'TryStatement')
    .filter((one) => subject.isWritten(one));
  const handlers = tries
    .flatMap(({ catchClause, finallyBlock }) => [catchClause ?? [], finallyBlock ?? []].flat())
    .filter(({ pos }) => pos >= node.end);
  const later = skippedAfter(subject, node, tries);

  function* isUnguarded(step: ts.Expression): Inquiry<boolean> {
    const closed = closedBy(tree, step);
    if (closed.length > 0)
      return !overlap(
        tree,
        closed,
        handlers.flatMap((one) => closedBy(tree, one)),
      );
    // Other steps are meant for success where the author has put them beside a handler, or where
    // a handler deals with the same thing, as a rollback does for a commit.
    if (tries.some(({ tryBlock }) => holds(tryBlock, step))) return false;
    const handled = handlers.flatMap((one) => thingsIn(subject, one));
    if (overlap(tree, thingsIn(subject, step), handled)) return false;
    // They also are in a transaction, or after its commit.
    if ((yield* traitsOf(subject, managersAround(subject, node))).includes('commits')) return false;
    return !(yield* isForSuccess(subject, step));
  }

  if (!(yield* some(stepsIn(subject, later), isUnguarded))) return;
  const fix = addFinally(subject, tree.functionOf(node)!, node, later);
  subject.report('unguarded-cleanup', subject.spanOf(node), MESSAGE, fix);
}

export function* unguardedCleanUps(subject: Subject): Inquiry {
  for (const fn of yield* generatorManagers(subject))
    for (const node of subject.tree.own(fn, 'YieldExpression')) yield* checkYield(subject, node);
}
