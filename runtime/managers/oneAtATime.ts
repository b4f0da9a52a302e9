import { attempt, raise } from '../attempt.js';
import type { AsyncContextManager, ErrorType } from '../protocol/types.js';

/** The value to bind, and the way to end its scope. `error` counts only if `failed` is truthy. */
export type Opened<T = unknown> = [value: T, end: (failed?: unknown, error?: unknown) => unknown];

/**
 * A manager that calls `open` on each entry, and never swallows. An exit is not told which block is
 * ending, so a second block is refused while one is open.
 *
 * @param sync Whether neither step gives a promise, so that a plain `with` can take it too.
 */
export const oneAtATime = <T>(open: () => unknown, sync?: unknown): AsyncContextManager<T> => {
  let busy: boolean, value: unknown, end: Opened[1];
  const enter = (): unknown => {
    if (busy) throw new Error('This manager is in use; call the function again');
    busy = true;
    return attempt(
      open,
      (opened) => (([value, end] = opened as Opened), value),
      (error) => ((busy = false), raise(error)),
    );
  };
  const exit = (type: ErrorType | null, error: unknown): unknown => (
    (busy = false),
    end(type, error)
  );
  return {
    ...((sync as object) && { __enter__: enter, __exit__: exit }),
    async __aenter__() {
      return enter() as T;
    },
    async __aexit__(type, error) {
      await exit(type, error);
    },
  };
};
