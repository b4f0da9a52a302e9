import type { AsyncContextManager, Callable, ContextManager } from './types.js';

/** Any value, seen as something to look properties up on. */
export type Probe = Record<PropertyKey, unknown> | null | undefined;

export const isFunction = (value: unknown): value is Callable => typeof value === 'function';

export const isObject = (value: unknown): value is Record<PropertyKey, unknown> =>
  Object(value) === value;

export const isThenable = (value: unknown): value is PromiseLike<unknown> =>
  isFunction((value as Probe)?.then);

/** Whether `value` has both `__enter__` and `__exit__`. */
export const isContextManager = (
  value: unknown,
): value is ContextManager<unknown, boolean | void> =>
  isFunction((value as Probe)?.__enter__) && isFunction((value as Probe)?.__exit__);

/** Whether `value` has both `__aenter__` and `__aexit__`. */
export const isAsyncContextManager = (
  value: unknown,
): value is AsyncContextManager<unknown, boolean | void> =>
  isFunction((value as Probe)?.__aenter__) && isFunction((value as Probe)?.__aexit__);

/** Returns `value`, or throws a `TypeError` now rather than when it would have been called. */
export const checkedFunction = <F>(value: F): F & Callable => {
  if (isFunction(value)) return value;
  throw new TypeError(`Expected a function, got ${typeof value}`);
};
