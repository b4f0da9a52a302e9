// Finds what is given to exit stacks.
import type ts from 'typescript';
import { holds } from '../tree/Tree';
import type { Code, CheckedItem } from './Code';
import type { Inquiry, Type } from './compiler';
import type { Subject } from './Subject';

export interface StackCall {
  readonly call: ts.CallExpression;
  readonly stack: Type;
  /** The first argument. */
  readonly given: ts.Expression;
}

/** The calls of a method of `ExitStack` or `AsyncExitStack`. */
export function* stackCalls(
  subject: Subject,
  method: string,
  isWanted: (given: ts.Expression) => boolean = () => true,
): Inquiry<StackCall[]> {
  const { tree, types } = subject;
  const found: StackCall[] = [];
  for (const call of subject.callsOf(method)) {
    const [receiver, given] = [tree.receiverOf(call), call.arguments[0]];
    if (!receiver || !given || !isWanted(given)) continue;
    const stack = yield* types.of(receiver);
    if (yield* types.mayHave(stack, 'enterContext', 'popAll')) found.push({ call, stack, given });
  }
  return found;
}

/** The calls by which a stack enters a manager. */
export function* stackEntries(subject: Subject): Inquiry<StackCall[]> {
  return [
    ...(yield* stackCalls(subject, 'enterContext')),
    ...(yield* stackCalls(subject, 'enterAsyncContext')),
  ];
}

/** Every expression that is entered, by a block or by a stack. */
export function* enteredManagers(subject: Subject): Inquiry<ts.Expression[]> {
  const entries = yield* stackEntries(subject);
  return [...subject.items.map(({ manager }) => manager), ...entries.map(({ given }) => given)];
}

/** The managers of the blocks round `node`, and those that their function may have put on their stacks by then. */
export function managersAround(code: Code, node: ts.Node): ts.Expression[] {
  const { tree } = code;
  const mayRunFirst = (call: ts.Node, { inside }: CheckedItem): boolean =>
    call.end <= node.end ||
    tree.around(call).some((one) => tree.isLoop(one) && holds(inside, one) && holds(one, node));
  return code.itemsAround(node).flatMap((item) => {
    const entered = code
      .usesOf(item)
      .map(({ parent }) => parent.parent)
      .filter((call) => /^enter(?:Async)?Context$/.test(tree.methodCalled(call) ?? ''))
      .filter((call) => mayRunFirst(call, item))
      .flatMap((call) => (call as ts.CallExpression).arguments[0] ?? []);
    return [item.manager, ...entered];
  });
}
