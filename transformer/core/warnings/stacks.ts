// Finds what is given to exit stacks.
import type ts from 'typescript';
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
  { tree, types, calls }: Subject,
  method: string,
  isWanted: (given: ts.Expression) => boolean = () => true,
): Inquiry<StackCall[]> {
  const found: StackCall[] = [];
  for (const call of calls.get(method) ?? []) {
    const [receiver, given] = [tree.receiverOf(call), call.arguments[0]];
    if (!receiver || !given || !isWanted(given)) continue;
    const stack = yield* types.of(receiver);
    if (yield* types.mayHave(stack, 'enterContext', 'popAll')) found.push({ call, stack, given });
  }
  return found;
}

/** Every expression that is entered, by a block or by a stack. */
export function* enteredManagers(subject: Subject): Inquiry<ts.Expression[]> {
  const calls = [
    ...(yield* stackCalls(subject, 'enterContext')),
    ...(yield* stackCalls(subject, 'enterAsyncContext')),
  ];
  return [...subject.items.map(({ manager }) => manager), ...calls.map(({ given }) => given)];
}
