/** An error, or one of its causes. Its symbols are `tsWith.linked` and `tsWith.settled`. */
export interface Link {
  cause?: unknown;
  [mark: symbol]: unknown;
}

/** An error and all its causes. */
export function chainOf(error: unknown): unknown[] {
  const links = [error];
  let link = error as Link;
  while (Object(link) === link && 'cause' in link) {
    link = link.cause as Link;
    if (links.includes(link)) break;
    links.push(link);
  }
  return links;
}

/** Whether an error's cause is shared with others, as a method or a value of its class is. */
function sharesCause(link: Link): boolean {
  if (typeof link.cause === 'function') return true;
  for (let holder: unknown = link; holder; holder = Object.getPrototypeOf(holder)) {
    const property = Object.getOwnPropertyDescriptor(holder, 'cause');
    if (property) return holder !== link && !property.get;
  }
  return false;
}

/** The next error and those of its own causes behind which the earlier one could go without a cycle. */
export function openLinks(next: unknown, earlier: unknown): Link[] {
  const ahead = chainOf(next);
  const behind = chainOf(earlier);
  const open: Link[] = [];
  if (ahead.includes(earlier)) return open;
  ahead.every((link) => {
    if (Object(link) !== link || behind.includes(link)) return false;
    open.push(link as Link);
    return !sharesCause(link as Link);
  });
  return open;
}

/** Whether an error has no cause, or only one that a block gave it. */
export function isFree(link: Link): boolean {
  return link.cause === undefined || link.cause === link[Symbol.for('tsWith.linked')];
}

/** Makes the earlier error the cause of the last of the next one's own causes, if it fits there. */
export function chain(next: unknown, earlier: unknown): unknown {
  try {
    openLinks(next, earlier).some((link) => {
      // An exit stack lists here the errors that were swallowed before this one was thrown.
      const settled = link[Symbol.for('tsWith.settled')] as unknown[] | undefined;
      if (settled?.includes(earlier)) return settled.splice(settled.indexOf(earlier), 1);
      if (!isFree(link)) return false;
      const property = { value: earlier, writable: true, configurable: true };
      Object.defineProperty(link, 'cause', property);
      return Object.defineProperty(link, Symbol.for('tsWith.linked'), property);
    });
  } catch {
    // A frozen error, or one whose cause cannot be read, stays as it is.
  }
  return next;
}
