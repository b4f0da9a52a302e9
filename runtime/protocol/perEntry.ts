import type { ContextManager, ExitArguments } from './types.js';

/**
 * Pairs each entry of `manager` with its own clean-up, even when async tasks that share the manager
 * leave in another order than they entered. Returns a function for `__enter__` to register it with.
 *
 * `__exit__` is not told which block is ending, but a block looks it up just before it enters. So
 * the property always holds a function that belongs to the entry that is yet to come.
 */
export function perEntry(manager: Pick<ContextManager, '__exit__'>): (cleanUp: () => void) => void {
  const inherited = manager.__exit__;
  const open: { cleanUp?: () => void }[] = [];

  const prepare = (): (typeof open)[number] => {
    const entry = {};
    manager.__exit__ = (...outcome: ExitArguments): void => {
      // Code that calls __exit__ by hand looks it up afterwards, and means the latest entry.
      const [ending] = open.splice(open.indexOf(entry), 1);
      try {
        return inherited.apply(manager, outcome);
      } finally {
        ending?.cleanUp?.();
      }
    };
    return entry;
  };

  let next = prepare();
  return (cleanUp) => {
    next.cleanUp = cleanUp;
    open.push(next);
    next = prepare();
  };
}
