// Cause chains. The generated helpers follow the same rules and read the same two marks, which are
// therefore part of the protocol.
import { isObject } from '../guards.js';

/** Holds the cause that we gave an error, which tells it from one that the user set. */
const LINKED = /* @__PURE__ */ Symbol.for('tsWith.linked');
/** Lists the errors that an exit has dealt with, each for one block to read and take off. */
const SETTLED = /* @__PURE__ */ Symbol.for('tsWith.settled');

type Link = { cause?: unknown; [LINKED]?: unknown; [SETTLED]?: unknown[] };

const define = (link: Link, key: keyof Link, value: unknown): Link =>
  Object.defineProperty(link, key, { value, writable: true, configurable: true });

/** `error` and all its causes. */
const chainOf = (error: unknown): Set<unknown> => {
  // A set's iterator reaches what is added on the way, and a cycle adds nothing.
  const links = new Set([error]);
  for (const link of links) if (isObject(link) && 'cause' in link) links.add(link.cause);
  return links;
};

/**
 * Makes `earlier` the cause of the last of `next`'s own causes, if it fits there, and returns
 * `next`. With `settled`, it instead tells the block that is about to do so to leave it.
 */
export const chain = (next: unknown, earlier: unknown, settled?: boolean): unknown => {
  try {
    const ahead = chainOf(next);
    const behind = chainOf(earlier);
    for (const link of ahead as Set<Link>) {
      if (ahead.has(earlier) || behind.has(link)) break;
      const dealtWith = link[SETTLED] ?? [];
      if (!settled && dealtWith.includes(earlier)) {
        dealtWith.splice(dealtWith.indexOf(earlier), 1);
        break;
      }
      if (link.cause === undefined || link.cause === link[LINKED]) {
        if (settled) define(link, SETTLED, [...dealtWith, earlier]);
        else define(define(link, 'cause', earlier), LINKED, earlier);
        break;
      }
    }
  } catch {
    // A primitive, a frozen error, or one whose cause cannot be read, stays as it is.
  }
  return next;
};
