import type { Callable } from '../protocol/types.js';

/** For each method that has been taken off again: what its object had before. */
const retired = /* @__PURE__ */ new WeakMap<Callable, PropertyDescriptor | undefined>();

/**
 * Puts a method of ours in front of one of `object`'s, and gives the function that takes it off again.
 * It is for what a library offers no hook for, and each caller says what would be lost without it.
 */
export function override(
  object: object,
  name: string,
  method: (original: Callable, args: unknown[]) => unknown,
): () => void {
  const before = Object.getOwnPropertyDescriptor(object, name);
  const original = (Reflect.get(object, name) as Callable).bind(object);
  const value: Callable = (...args) =>
    retired.has(value) ? original(...args) : method(original, args);
  Object.defineProperty(object, name, { value, configurable: true, writable: true });

  return () => {
    retired.set(value, before);
    // A pool may have handed the object on to another block, whose method is now in front of ours.
    let own = Object.getOwnPropertyDescriptor(object, name);
    while (own && retired.has(own.value as Callable)) own = retired.get(own.value as Callable);
    if (own) Object.defineProperty(object, name, own);
    else Reflect.deleteProperty(object, name);
  };
}
