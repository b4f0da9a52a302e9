// Runs a block as if it were the callback of a function: the callback is left pending while the block
// runs, and settles as the block does.
import { isThenable } from '../protocol/guards.js';

/** The callback that stands for a block. Its promise settles when the block ends, and as it does. */
export type Body<T> = (value?: T) => Promise<void>;

/** A function that is waiting for its callback. */
export interface Parked<T> {
  /** What the callback was given. */
  readonly value: T;
  /** Whether the function has ended, which it may do early when it gives up. */
  hasEnded(): boolean;
  /** Whether the function has called back again, as to retry. Such a call fails at once. */
  hasRetried(): boolean;
  /** Lets the callback return, and settles as the function does. */
  resolve(): Promise<void>;
  /** Lets the callback throw, and settles as the function does. */
  reject(error: unknown): Promise<void>;
}

/** @param subject What messages call the function. */
export async function park<T>(
  subject: string,
  call: (body: Body<T>) => unknown,
): Promise<Parked<T>> {
  const called = deferred<{ value: T }>();
  const block = deferred<void>();
  let calls = 0;
  let blockHasEnded = false;
  let functionHasEnded = false;

  const retried = (): Error =>
    new Error(`${subject} must call its callback once; to repeat a block, use retrying()`);

  // It declares no parameter, which async-lock would take for a `done` to wait for.
  const callback: Body<T> = (...args) => {
    if (++calls > 1) return handled(Promise.reject(retried()));
    called.resolve({ value: args[0] as T });
    return block.promise;
  };

  async function waitFor(result: unknown): Promise<void> {
    try {
      // A function that hands back the callback's own promise has not waited for it.
      if (isThenable(result) && result !== block.promise) await result;
    } finally {
      functionHasEnded = true;
    }
    if (!blockHasEnded) throw new Error(`${subject} must call its callback and wait for it`);
    if (calls > 1) throw retried();
  }

  const ended = waitFor(call(callback));
  try {
    // The extra tick lets a function that is already over be refused before the block runs.
    await Promise.race([ended, called.promise.then()]);
  } catch (error) {
    // A call that comes after all must not hold its resource for ever.
    block.resolve();
    throw error;
  }

  return {
    value: (await called.promise).value,
    hasEnded: () => functionHasEnded,
    hasRetried: () => calls > 1,
    resolve() {
      blockHasEnded = true;
      block.resolve();
      return ended;
    },
    reject(error) {
      blockHasEnded = true;
      block.reject(error);
      return ended;
    },
  };
}

interface Deferred<T> {
  readonly promise: Promise<T>;
  readonly resolve: (value: T) => void;
  readonly reject: (error: unknown) => void;
}

/** `Promise.withResolvers`, which Node 20 lacks. */
function deferred<T>(): Deferred<T> {
  let resolve!: Deferred<T>['resolve'];
  let reject!: Deferred<T>['reject'];
  const promise = new Promise<T>((onValue, onError) => {
    resolve = onValue;
    reject = onError;
  });
  return { promise: handled(promise), resolve, reject };
}

/** The function may never look at the promise, and that must not end the process. */
function handled<T>(promise: Promise<T>): Promise<T> {
  promise.catch(() => {});
  return promise;
}
