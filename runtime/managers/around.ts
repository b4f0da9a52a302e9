import { isThenable } from '../protocol/guards.js';
import { warn } from '../protocol/host.js';
import { thrownBy, type Thrown } from '../protocol/thrown.js';
import type { DualContextManager } from '../protocol/types.js';

/** Two steps, each of which may give a promise. */
export interface AroundSteps {
  enter(): unknown;
  /** @param canWait Whether this is `async with`. */
  exit(thrown: Thrown | undefined, canWait: boolean): unknown;
}

/**
 * A manager that binds `value` and never swallows. Only `async with` can wait for its steps.
 *
 * @param name The function that makes it, for messages.
 */
export function around<T>(name: string, value: T, steps: AroundSteps): DualContextManager<T> {
  const cannotWait = (): TypeError =>
    new TypeError(`${name}() got a promise, which a plain block cannot wait for; use "async with"`);

  return {
    __enter__() {
      const entering = steps.enter();
      if (!isThenable(entering)) return value;
      const error = cannotWait();
      // The block will not run, so what is still being acquired is given back. If that fails, the
      // block's error has already said what to fix.
      Promise.resolve(entering)
        .then(() => steps.exit({ error }, true))
        .catch(() => {});
      throw error;
    },
    __exit__(type, error) {
      const leaving = steps.exit(thrownBy(type, error), false);
      if (!isThenable(leaving)) return;
      leaving.then(undefined, (late: unknown) => warn(`${name}() failed after its block`, late));
      throw cannotWait();
    },
    async __aenter__() {
      await steps.enter();
      return value;
    },
    async __aexit__(type, error) {
      await steps.exit(thrownBy(type, error), true);
    },
  };
}
