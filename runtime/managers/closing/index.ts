import { around, requireMethods } from '../around.js';
import { isFunction, isThenable } from '../../protocol/guards.js';
import type { MethodOf } from '../methods.js';
import type { AsyncContextManager, Callable, DualContextManager } from '../../protocol/types.js';

/** Any resource, with the members of Node's emitters and streams that tell how it closes. */
interface Resource extends Record<PropertyKey, unknown> {
  on?(event: string, listener: unknown): unknown;
  off?(event: string, listener: unknown): unknown;
  readonly errored?: Error | null;
}

/** Closes a writable stream, and waits until all that was written has left it. */
const flush = (stream: Resource, method: Callable): unknown =>
  // What was destroyed on purpose has nothing to flush. What failed must say so.
  (stream.destroyed && (stream.errored?.name ?? 'AbortError') === 'AbortError') ||
  process.getBuiltinModule('stream').promises.finished((method.call(stream), stream as never), {
    // A transform that is being read is done when its output is.
    readable: !stream.destroySoon && stream.readableFlowing != null,
  });

/** Calls `method`, and waits for its promise, its callback or the `close` event. */
const closeAndWait = async (thing: Resource, method: Callable): Promise<void> => {
  let done;
  const closed = new Promise<Error | undefined>((resolve) => (done = resolve));
  // Only the name tells `close(callback)` from `close(code)` or `release(error)`.
  const callsBack = !thing.closed && /^([^(=]*\()?(cb|callback|done)\b/.test(method as never);
  thing.on?.('close', done);
  try {
    const result = callsBack ? method.call(thing, done) : method.call(thing);
    // Many emitters never emit `close`, so there must be a sign that it is coming.
    const waits =
      callsBack ||
      (thing.on &&
        !thing.closed &&
        (result === thing ||
          (thing.readyState as number) < 3 ||
          /emit\(.close/.test(method as never)));
    if (isThenable(result)) await result;
    else if (waits && (await closed)?.message) throw (await closed)!;
  } finally {
    thing.off?.('close', done);
  }
};

/** The first method that `thing` has, of `ways` and then the usual ones. */
const closerOf = (thing: Resource, async: unknown, ...ways: unknown[]): Callable | undefined => {
  // A readable stream's aborts it, and rejects if it was aborted before.
  const dispose = async && !thing.read && Symbol.asyncDispose;
  return [
    ...ways,
    ...(thing.cork
      ? // A writable's dispose method, and a transform's `close`, drop what is buffered.
        [thing.read ? 'destroySoon' : 'close', 'end']
      : // Beside `end` or `destroy`, `close` may cut a connection that should go back to its pool.
        [(thing.end ?? thing.destroy) && dispose, 'close', 'return', dispose, Symbol.dispose]),
    'release',
    'quit',
    'end',
    'destroy',
    // A plain block is then told that it cannot wait.
    Symbol.asyncDispose,
  ]
    .map((key) => thing[key as PropertyKey])
    .find(isFunction);
};

const closes = (thing: Resource, name: unknown, usual?: string): DualContextManager<unknown> => {
  const check = (resource: unknown): unknown => (
    (thing = resource as Resource),
    typeof name === 'string' && requireMethods(thing, name)
  );
  return around(
    thing,
    () =>
      isThenable(thing) && !closerOf(thing, usual, name, usual) ? thing.then(check) : check(thing),
    (_type, async) => {
      const method = thing && closerOf(thing, async, name, usual);
      return (
        method &&
        (async
          ? (thing.cork && method !== thing.destroy ? flush : closeAndWait)(thing, method)
          : method.call(thing))
      );
    },
  );
};

/**
 * `try { ... } finally { thing.close(); }`, or whichever usual way to close `thing` has, or the
 * `method` that you name. Under `async with` it waits as {@link aclosing} does.
 */
export function closing<T>(thing: T, method: MethodOf<Awaited<T>>): DualContextManager<T>;
export function closing<T>(thing: T): DualContextManager<T>;
export function closing(thing: unknown, method?: unknown): DualContextManager<unknown> {
  return closes(thing as Resource, method);
}

/** {@link closing} that tries `aclose` first, and waits until `thing` is closed and flushed. */
export function aclosing<T>(thing: T, method: MethodOf<Awaited<T>>): AsyncContextManager<T>;
export function aclosing<T>(thing: T): AsyncContextManager<T>;
export function aclosing(thing: unknown, method?: unknown): AsyncContextManager {
  return closes(thing as Resource, method, 'aclose');
}
