import { isObject } from './guards.js';

/**
 * Hangs `earlier` on the free end of `next`'s cause chain and returns `next`, by the same rules as
 * the generated code: no cause is overwritten and no cycle is made.
 */
export const chain = (next: unknown, earlier: unknown): unknown => {
  const seen = new Set<unknown>();
  const walk = (link: unknown): object | undefined => {
    let last;
    for (; isObject(link) && !seen.has(link); link = link.cause) seen.add((last = link));
    return link === undefined ? last : undefined;
  };
  walk(earlier);
  const end = walk(next);
  // Unlike Object.defineProperty, this does not throw on a frozen error.
  if (end) {
    Reflect.defineProperty(end, 'cause', {
      value: earlier,
      enumerable: false,
      writable: true,
      configurable: true,
    });
  }
  return next;
};
