// The way to close an object of no kind that we know: the first of the usual methods that it has.
import { isFunction, isThenable, type Probe } from '../../protocol/guards.js';
import type { Callable } from '../../protocol/types.js';
import type { Ending } from './Closer.js';
import { isEmitter } from './ErrorTrap.js';
import { expect, GRACE, patiently, within } from './waiting.js';

type Thing = NonNullable<Probe>;

/** The methods that, on a thenable, show that it is a resource itself and no promise of one. */
function closingKeys(thing: Thing, canWait: boolean): PropertyKey[] {
  // That of something readable aborts it, and rejects if it was aborted before.
  const asyncDispose = canWait && !thing.read ? [Symbol.asyncDispose] : [];
  return [
    // Beside `end` or `destroy`, `close` may cut a connection that should go back to its pool.
    ...((thing.end ?? thing.destroy) ? asyncDispose : []),
    'close',
    'return',
    ...asyncDispose,
    Symbol.dispose,
    'release',
    'quit',
    'end',
    'destroy',
    // A plain block is then told that it cannot wait.
    Symbol.asyncDispose,
  ];
}

/** These come last, since on an object that has one of the others they tend to mean something else. */
const STOPPING_KEYS = ['dispose', 'unsubscribe', 'disconnect', 'stop', '$disconnect', 'terminate'];

export function usualKey(thing: object, canWait: boolean): PropertyKey | undefined {
  const members = thing as Thing;
  return [...closingKeys(members, canWait), ...STOPPING_KEYS].find((key) =>
    isFunction(members[key]),
  );
}

export function isResourceItself(thenable: object): boolean {
  const members = thenable as Thing;
  return closingKeys(members, true).some((key) => isFunction(members[key]));
}

export function callMethod(thing: object, key: PropertyKey, ...args: unknown[]): unknown {
  return (Reflect.get(thing, key) as Callable).apply(thing, args);
}

/** Calls a method, and waits for its promise, or else for a `close` event if one may come. */
export async function callAndWait(thing: object, key: PropertyKey, ending: Ending): Promise<void> {
  const closed =
    isEmitter(thing) && !Reflect.get(thing, 'closed')
      ? expect(thing, 'close', 'closed')
      : undefined;
  try {
    const result = callMethod(thing, key);
    if (isThenable(result)) await patiently(ending, result);
    // Many emitters never send one. A connection that is released stays open, and so does not either.
    else if (closed && (key === 'close' || result === thing)) await within(GRACE, closed.promise);
  } finally {
    closed?.stop();
  }
}

/** Calls a method with a callback in Node's style, and waits for that. */
export async function callWithCallback(
  thing: object,
  key: PropertyKey,
  ending: Ending,
): Promise<void> {
  // Some answer only by a promise or an event.
  const closed = isEmitter(thing) ? expect(thing, 'close') : undefined;
  const answered = new Promise<unknown>((resolve, reject) => {
    const callback = (error: unknown): void =>
      isError(error) ? reject(error) : resolve(undefined);
    const result = callMethod(thing, key, callback);
    if (isThenable(result)) result.then(resolve, reject);
    else void closed?.promise.then(resolve);
  });
  await patiently(ending, answered).finally(() => closed?.stop());
}

/** A callback may also be given something else, such as `true`. */
function isError(value: unknown): value is Error {
  return Boolean((value as Probe)?.message);
}
