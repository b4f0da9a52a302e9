// The steps of the statement, for everything in the runtime that enters a manager without a block.
import { attempt, raise } from './tryThen.js';
import { chain } from './carried/chain.js';
import {
  isAsyncContextManager,
  isContextManager,
  isFunction,
  isThenable,
  type Probe,
} from './guards.js';
import type { Callable, ErrorType, ExitArguments } from './types.js';

/** A bound exit method. One that came from a synchronous manager never returns a promise. */
export type Exit = (...outcome: ExitArguments) => unknown;

/** A manager's bound methods, and whether the result of `enter` is to be awaited. */
export type Steps = [enter: () => unknown, exit: Exit, awaited?: boolean];

/** Holds `exit` to the rules of `__exit__`: a promise is truthy, but must not swallow. */
export const syncExit =
  (exit: Exit): Exit =>
  (type, error, traceback) => {
    const result = exit(type, error, traceback);
    if (type && isThenable(result)) {
      throw new TypeError('__exit__ returned a promise; use __aexit__ and "async with"');
    }
    return type && result;
  };

/** Picks the methods that `with`, or `async with`, would use. Nothing is entered yet. */
export const stepsOf = (manager: unknown, async?: boolean): Steps => {
  const probe = manager as Probe;
  const bound = (key: PropertyKey): Callable => (probe![key] as Callable).bind(manager);
  if (async && isAsyncContextManager(manager))
    return [bound('__aenter__'), bound('__aexit__'), true];
  if (isContextManager(manager)) return [bound('__enter__'), syncExit(bound('__exit__'))];
  if (probe && !(probe.__enter__ || probe.__exit__ || probe.__aenter__ || probe.__aexit__)) {
    if (async && isFunction(probe[Symbol.asyncDispose])) {
      const dispose = bound(Symbol.asyncDispose);
      return [() => manager, async () => void (await dispose())];
    }
    if (isFunction(probe[Symbol.dispose])) {
      const dispose = bound(Symbol.dispose);
      return [() => manager, () => void dispose()];
    }
  }
  throw new TypeError(
    `Expected a context manager, got ${isAsyncContextManager(manager) ? 'an async one; use "async with"' : typeof manager}`,
  );
};

/** The arguments of `__exit__` for a thrown value. */
const describe = (error: unknown): ExitArguments => {
  let type, stack;
  try {
    type = (error as Error).constructor;
    stack = (error as Error).stack;
  } catch {
    // null, undefined, or a getter that throws: the manager must be left all the same.
  }
  return [
    (isFunction(type) ? type : Object) as ErrorType,
    error,
    typeof stack === 'string' ? stack : null,
  ];
};

/** Leaves without an error. */
export const leave = (exit: Exit): unknown => exit(null, null, null);

/** Leaves with `error` in flight: returns if it is swallowed, and otherwise throws what follows. */
export const fail = (exit: Exit, error: unknown): unknown =>
  attempt(
    () => exit(...describe(error)),
    (swallowed) => void (swallowed || raise(error)),
    (next) => raise(chain(next, error)),
  );
