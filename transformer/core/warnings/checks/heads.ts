// Heads that read as one thing and mean another.
import type ts from 'typescript';
import { fix } from '../../fixes/Fix';
import { skipTrivia } from '../../syntax/comments';
import type { Tree } from '../../tree/Tree';
import type { CheckedItem } from '../Code';
import type { Inquiry } from '../compiler';
import { loneYield } from '../generators';
import type { Subject } from '../Subject';

/** `with (m); { ... }`. A block may also be empty on purpose, to wait for a lock. */
export function emptyBodies(subject: Subject): void {
  const { lines } = subject;
  const { text } = lines;
  for (const { start, form, body } of subject.expansion?.syntax.blocks ?? []) {
    if (form !== 'statement' || text[body.start] !== ';') continue;
    const next = skipTrivia(text, body.end);
    const isBraced = text[next] === '{';
    const looksLikeBody =
      lines.lineOf(next) === lines.lineOf(body.start) ||
      lines.indentAt(next).length > lines.indentAt(start).length;
    if (!isBraced && (!looksLikeBody || /[}>]/.test(text[next] ?? '}'))) continue;
    subject.report(
      'empty-body',
      body,
      "This semicolon is the whole body of the with-block, so the code after it runs outside the block. Remove the semicolon, or write '{}' if the body is meant to be empty.",
      isBraced ? fix('Remove the semicolon', [{ ...body, text: '' }]) : undefined,
    );
  }
}

function operandsOf(tree: Tree, node: ts.Expression): ts.Expression[] {
  const isComma = tree.is(node, 'BinaryExpression') && tree.is(node.operatorToken, 'CommaToken');
  return isComma ? [...operandsOf(tree, node.left), node.right] : [node];
}

/** `with ((a(), b()), c())` */
export function* commasInHeads(subject: Subject): Inquiry {
  const { tree, types } = subject;
  for (const { manager } of subject.items) {
    const dropped = operandsOf(tree, tree.bare(manager)).slice(0, -1);
    const managers = [];
    for (const operand of dropped) {
      const type = yield* types.of(operand);
      // An assignment keeps its value.
      if (tree.is(operand, 'BinaryExpression')) continue;
      if ((yield* types.isManager(type)) || (yield* types.isDisposable(type)))
        managers.push(operand);
    }
    if (managers.length === 0) continue;
    const { start, end } = subject.spanOf(manager);
    const isList =
      managers.length === dropped.length &&
      tree.is(manager, 'ParenthesizedExpression') &&
      manager.expression === tree.bare(manager);
    const edits = [start, end - 1].map((at) => ({ start: at, end: at + 1, text: '' }));
    subject.report(
      'comma-in-head',
      subject.spanOf(managers[0]!),
      'This manager is never entered: in these parentheses the comma is an operator, which keeps only the last value. Remove the parentheses.',
      isList ? fix('Remove the parentheses', edits) : undefined,
    );
  }
}

/** Whether the block takes values from the generator, and so has it in its head to close it. */
function iterates(subject: Subject, item: CheckedItem): boolean {
  const { tree } = subject;
  return (
    tree.is(item.binding, 'ArrayBindingPattern') ||
    subject
      .usesOf(item)
      .some(
        ({ parent }) =>
          tree.is(parent, 'ForOfStatement', 'SpreadElement', 'PropertyAccessExpression') ||
          (tree.is(parent, 'YieldExpression') && !!parent.asteriskToken) ||
          (tree.is(parent, 'VariableDeclaration') && tree.is(parent.name, 'ArrayBindingPattern')) ||
          /^from(?:Async)?$/.test(tree.methodCalled(parent) ?? ''),
      )
  );
}

/** `with (opening(path) as file)`, where `opening` is a bare generator function */
export function* generatorsAsManagers(subject: Subject): Inquiry {
  const { tree, types } = subject;
  for (const item of subject.items) {
    const call = tree.bare(item.manager);
    if (!tree.is(call, 'CallExpression')) continue;
    const type = yield* types.of(call);
    if (!(yield* types.has(type, 'next', 'return', 'throw')) || (yield* types.isManager(type)))
      continue;
    // Without a dispose method it is an error already.
    if (!(yield* types.isDisposable(type)) || iterates(subject, item)) continue;
    const fn = tree.functionIn(yield* types.declarationAt(call.expression));
    const isPassedOn = item.hasTarget && (!item.binding || subject.usesOf(item).length > 0);
    if (isPassedOn && !(fn && loneYield(tree, fn))) continue;

    const isSync = (yield* types.members(type)).some(({ name }) => name.startsWith('__@iterator'));
    subject.report(
      'generator-as-manager',
      subject.spanOf(item.manager),
      `This is a generator and not a context manager, so none of its code runs round the block. Wrap its function in '${isSync ? '' : 'async'}contextmanager'.`,
    );
  }
}
