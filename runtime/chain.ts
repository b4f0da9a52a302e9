import { isObject } from './guards.js';

/**
 * Calls `attach` with the object in `next`'s cause chain that could take `earlier` as its cause,
 * if there is one. The rules are the generated code's: overwrite no cause, and make no cycle.
 */
const atFreeEnd = (next: unknown, earlier: unknown, attach: (end: object) => void): unknown => {
  const seen = new Set<unknown>();
  const walk = (link: unknown): object | undefined => {
    let last;
    for (; isObject(link) && !seen.has(link); link = link.cause) seen.add((last = link));
    return link === undefined ? last : undefined;
  };
  try {
    walk(earlier);
    const end = walk(next);
    if (end) attach(end);
  } catch {
    // A frozen error, or one whose cause cannot be read, stays as it is.
  }
  return next;
};

/** Hangs `earlier` on the end of `next`'s cause chain if it fits there, and returns `next`. */
export const chain = (next: unknown, earlier: unknown): unknown =>
  atFreeEnd(next, earlier, (end) =>
    Object.defineProperty(end, 'cause', { value: earlier, writable: true, configurable: true }),
  );

/**
 * Returns `next`, made to escape the chaining that a block does when `__exit__` throws over
 * `earlier`. The protocol has no way to say "I swallowed that, and then this happened", so the end
 * of the chain looks taken the first time it is read, and is then as it was.
 */
export const unchained = (next: unknown, earlier: unknown): unknown =>
  atFreeEnd(next, earlier, (end) => {
    const before = Object.getOwnPropertyDescriptor(end, 'cause');
    Object.defineProperty(end, 'cause', {
      configurable: true,
      get(): null {
        if (before) Object.defineProperty(end, 'cause', before);
        else delete (end as Error).cause;
        return null;
      },
    });
  });
