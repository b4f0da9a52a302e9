// Managers that keep some state for each entry. An exit is not told which block is ending, so they
// refuse a second block while one is open.
import { ABANDON } from '../protocol/steps.js';
import { thrownBy, type Thrown } from '../protocol/thrown.js';
import type { AsyncContextManager, DualContextManager, ErrorType } from '../protocol/types.js';

/** One entry: what it binds, and how it ends. */
export interface Entry<T, Result = Promise<boolean | void>> {
  readonly value: T;
  exit(thrown: Thrown | undefined): Result;
  /** Called just before `exit`, if the block ends because its generator was closed. */
  abandon?(): void;
}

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
  const manager: AsyncContextManager<T> = {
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
      return entry.exit(thrownBy(type, error)) as Promise<void>;
    },
  };
  return Object.defineProperty(manager, ABANDON, { value: () => entry.abandon?.() });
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
