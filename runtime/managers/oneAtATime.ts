// Managers that keep some state for each entry. An exit is not told which block is ending, so they
// refuse a second block while one is open. None of them swallows.
import type { AsyncContextManager, DualContextManager, ErrorType } from '../protocol/types.js';

/** What a block threw. It is an object because `undefined` can be thrown too. */
export interface Thrown {
  readonly error: unknown;
}

/** One entry: what it binds, and how it ends. */
export interface Entry<T, Result = Promise<void>> {
  readonly value: T;
  exit(thrown: Thrown | undefined): Result;
}

const thrownBy = (type: ErrorType | null, error: unknown): Thrown | undefined =>
  type ? { error } : undefined;

const inUse = (name: string): Error =>
  new Error(
    `This manager from ${name}() is in use by another block; call ${name}() for each block`,
  );

/** @param name The function that makes the manager, for messages. */
export function oneAtATime<T>(
  name: string,
  enter: () => Entry<T> | Promise<Entry<T>>,
): AsyncContextManager<T> {
  let isBusy = false;
  let entry: Entry<T>;
  return {
    async __aenter__() {
      if (isBusy) throw inUse(name);
      isBusy = true;
      try {
        entry = await enter();
      } catch (error) {
        isBusy = false;
        throw error;
      }
      return entry.value;
    },
    async __aexit__(type, error) {
      isBusy = false;
      await entry.exit(thrownBy(type, error));
    },
  };
}

/** {@link oneAtATime} for steps that never wait, so that a plain `with` takes it too. */
export function oneAtATimeSync<T>(
  name: string,
  enter: () => Entry<T, void>,
): DualContextManager<T> {
  let entry: Entry<T, void> | undefined;

  function __enter__(): T {
    if (entry) throw inUse(name);
    entry = enter();
    return entry.value;
  }

  function __exit__(type: ErrorType | null, error: unknown): void {
    const ending = entry;
    entry = undefined;
    ending?.exit(thrownBy(type, error));
  }

  return {
    __enter__,
    __exit__,
    __aenter__: async () => __enter__(),
    __aexit__: async (type, error) => __exit__(type, error),
  };
}
