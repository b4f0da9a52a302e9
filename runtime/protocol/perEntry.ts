import { thrownBy, type Thrown } from './thrown.js';
import type { ContextManager, ExitArguments } from './types.js';

export type CleanUp = (thrown: Thrown | undefined) => void;

interface Entry {
  cleanUp?: CleanUp;
}

/**
 * Pairs each entry of `manager` with its own clean-up, even when async tasks that share the manager
 * leave in another order than they entered. Returns a function for `__enter__` to register it with.
 *
 * `__exit__` is not told which block is ending, but a block looks it up just before it enters. So
 * the property always holds a function that belongs to the entry that is yet to come.
 */
export function perEntry(manager: Pick<ContextManager, '__exit__'>): (cleanUp: CleanUp) => void {
  const inherited = manager.__exit__;
  const open: Entry[] = [];

  function take(entry: Entry): Entry | undefined {
    const index = open.indexOf(entry);
    // Code that calls __exit__ by hand looks it up afterwards, and means the latest entry.
    return index === -1 ? open.pop() : open.splice(index, 1)[0];
  }

  function prepare(): Entry {
    const entry = {};
    manager.__exit__ = (...outcome: ExitArguments): void => {
      const ending = take(entry);
      try {
        return inherited.apply(manager, outcome);
      } finally {
        ending?.cleanUp?.(thrownBy(outcome[0], outcome[1]));
      }
    };
    return entry;
  }

  let next = prepare();
  return (cleanUp) => {
    next.cleanUp = cleanUp;
    open.push(next);
    next = prepare();
  };
}
