import type { AsyncContextManager, Callable, ContextManager } from '../types.js';
import { verdict } from './exit.js';

/** Any value, seen as something to look methods up on. */
export type Candidate = Record<PropertyKey, Callable | undefined> | null | undefined;

/** Whether what was looked up on a value makes it a manager as it is. */
export function areMethods(enter: unknown, exit: unknown): boolean {
  return typeof enter === 'function' && typeof exit === 'function';
}

/** The error for a value that is no manager. Its stack begins above `caller`. */
function notManager(value: Candidate, needs: string, caller: Callable): TypeError {
  const name = value ? value.constructor?.name || typeof value : String(value);
  const advice =
    typeof value === 'function' ? 'call it to make one' : value?.then ? "'await' it" : needs;
  const error = new TypeError(`${name} is not a context manager here: ${advice}`);
  Error.captureStackTrace?.(error, caller);
  return error;
}

/** The dispose method of an object that has no manager methods. */
function disposer(value: Candidate, name: 'dispose' | 'asyncDispose'): Callable | null {
  const isManager = value?.__enter__ || value?.__exit__ || value?.__aenter__ || value?.__aexit__;
  const method = !isManager && value?.[Symbol?.[name]];
  return typeof method === 'function' ? method : null;
}

/** The manager for a value that lacks `__enter__` or `__exit__`, or else a `TypeError`. */
export function adapt(value: Candidate, caller = adapt as Callable): ContextManager {
  const dispose = disposer(value, 'dispose');
  if (dispose) return { __enter__: () => value, __exit__: () => void dispose.call(value) };
  const isAsync = (value?.__aenter__ && value.__aexit__) || disposer(value, 'asyncDispose');
  throw notManager(
    value,
    isAsync ? "use 'async with'" : 'it needs __enter__ and __exit__ methods',
    caller,
  );
}

/** Carries a value past an await, so that a sync manager can bind a promise. */
function box(value: unknown): unknown {
  const boxed = Object.create(box.prototype as object) as { value: unknown };
  boxed.value = value;
  return boxed;
}

/** What an `async with` binds. */
export function entered(result: unknown): unknown {
  const boxed = result as { value: unknown };
  return result instanceof box ? boxed.value : result;
}

/** The manager for a value that lacks `__aenter__` or `__aexit__`, or else a `TypeError`. */
export function adaptAsync(
  value: Candidate,
  caller = adaptAsync as Callable,
): Record<keyof AsyncContextManager, Callable> {
  const exit = value?.__exit__;
  if (typeof exit === 'function' && typeof value!.__enter__ === 'function') {
    return {
      __aenter__: () => box(value!.__enter__!()),
      __aexit__: (type, error, stack) =>
        type
          ? verdict(exit.call(value, type, error, stack))
          : void exit.call(value, null, null, null),
    };
  }
  const disposeAsync = disposer(value, 'asyncDispose');
  if (disposeAsync) {
    return {
      __aenter__: () => box(value),
      __aexit__: async () => void (await disposeAsync.call(value)),
    };
  }
  const dispose = disposer(value, 'dispose');
  if (dispose) return { __aenter__: () => box(value), __aexit__: () => void dispose.call(value) };
  throw notManager(
    value,
    'it needs __aenter__ and __aexit__ methods, or __enter__ and __exit__',
    caller,
  );
}
