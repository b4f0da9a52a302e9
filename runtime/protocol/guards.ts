import type { AsyncContextManager, Callable, ContextManager } from './types.js';

/** Any value, seen as something to look properties up on. */
export type Probe = Record<PropertyKey, unknown> | null | undefined;

export function isFunction(value: unknown): value is Callable {
  return typeof value === 'function';
}

export function isObject(value: unknown): value is Record<PropertyKey, unknown> {
  return Object(value) === value;
}

export function isThenable(value: unknown): value is PromiseLike<unknown> {
  return isFunction((value as Probe)?.then);
}

/** Whether `value` has all these methods, by which it is known for a `T`. */
export function hasMethods<T>(value: unknown, ...names: (keyof T & string)[]): value is T {
  return names.every((name) => isFunction((value as Probe)?.[name]));
}

/** Whether `value` has both `__enter__` and `__exit__`. */
export function isContextManager(value: unknown): value is ContextManager<unknown, boolean | void> {
  return isFunction((value as Probe)?.__enter__) && isFunction((value as Probe)?.__exit__);
}

/** Whether `value` has both `__aenter__` and `__aexit__`. */
export function isAsyncContextManager(
  value: unknown,
): value is AsyncContextManager<unknown, boolean | void> {
  return isFunction((value as Probe)?.__aenter__) && isFunction((value as Probe)?.__aexit__);
}

export type Class<Instance = unknown> = abstract new (...args: never) => Instance;

/**
 * `instanceof`, which also knows the built-in errors of another realm. Under Jest, those that Node's own
 * functions throw come from one.
 */
export function isInstance(value: unknown, type: Class): boolean {
  if (value instanceof type) return true;
  if (!isObject(value) || value instanceof Object) return false;
  if (Reflect.get(globalThis, type.name) !== type) return false;
  for (let above: unknown = value; (above = Object.getPrototypeOf(above));) {
    if (above.constructor?.name === type.name) return true;
  }
  return false;
}
