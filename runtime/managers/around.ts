// What the managers for objects that know nothing of the protocol are made of.
import { isFunction, isThenable, type Probe } from '../protocol/guards.js';
import type { DualContextManager, ErrorType } from '../protocol/types.js';

export const requireMethods = (thing: unknown, ...names: string[]): void => {
  if (!names.every((name) => isFunction((thing as Probe)?.[name]))) {
    throw new TypeError(`Expected an object with ${names.join(' and ')} methods`);
  }
};

const needsAsync = (): TypeError => new TypeError('A method returned a promise; use "async with"');

export const nothing = (): void => {};

/** A manager that binds `value` and never swallows. Only `async with` can wait for its steps. */
export const around = <T>(
  value: T,
  enter: () => unknown,
  exit: (type: ErrorType | null, async?: boolean) => unknown,
): DualContextManager<T> => ({
  __enter__(): T {
    const entering = enter();
    if (!isThenable(entering)) return value;
    // The block will not run, so give back what is still being acquired.
    entering.then(() => exit(TypeError));
    throw needsAsync();
  },
  __exit__(type): void {
    if (isThenable(exit(type))) throw needsAsync();
  },
  async __aenter__(): Promise<T> {
    await enter();
    return value;
  },
  async __aexit__(type): Promise<void> {
    await exit(type, true);
  },
});

/** Binds `value` and does nothing else, in `with` and in `async with`. */
export function nullcontext(): DualContextManager<undefined>;
export function nullcontext<T>(value: T): DualContextManager<T>;
export function nullcontext(value?: unknown): DualContextManager<unknown> {
  return around(
    value,
    () => {},
    () => {},
  );
}
