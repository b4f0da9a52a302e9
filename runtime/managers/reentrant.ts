import { perEntry } from '../protocol/perEntry.js';
import type { ContextManager } from '../protocol/types.js';

/** A manager that calls `acquire` on each entry, and that entry's `release` when it is left. */
export function reentrant<T>(acquire: () => [value: T, release: () => void]): ContextManager<T> {
  const manager = {
    __enter__(): T {
      const [value, release] = acquire();
      onExit(release);
      return value;
    },
    __exit__(): void {},
  };
  const onExit = perEntry(manager);
  return manager;
}
