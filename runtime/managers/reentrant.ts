import { perEntry } from '../protocol/perEntry.js';
import type { ContextManager } from '../protocol/types.js';
import type { Entry } from './oneAtATime.js';

/** A manager that calls `enter` for each block, however they overlap. It never swallows. */
export function reentrant<T>(enter: () => Entry<T, void>): ContextManager<T> {
  const manager = {
    __enter__(): T {
      const entry = enter();
      onExit((thrown) => entry.exit(thrown));
      return entry.value;
    },
    __exit__(): void {},
  };
  const onExit = perEntry(manager);
  return manager;
}
