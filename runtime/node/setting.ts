import { AsyncLocalStorage } from 'node:async_hooks';
import { reentrant } from '../managers/reentrant.js';
import { wrongArgument } from '../protocol/arguments.js';
import type { HarmlessToOutlive, StaysInTask } from '../protocol/traits.js';
import type { ContextManager } from '../protocol/types.js';

/** Holds a token of the innermost block, by which its exit knows that it is in the block's own context. */
let innermost: AsyncLocalStorage<object | undefined> | undefined;

function tokens(): AsyncLocalStorage<object | undefined> {
  if (!innermost) {
    innermost = new AsyncLocalStorage();
    // Before version 24, Node gives an `await` its own context only once some storage is in use.
    innermost.enterWith(undefined);
  }
  return innermost;
}

/**
 * `with (await setting(storage, value))` is `storage.run(value, ...)` for a block, and binds `value`.
 * The `await` gives the block an async context of its own; without one, `enterWith` would change
 * the caller's too.
 */
export async function setting<T>(
  storage: AsyncLocalStorage<T>,
  value: NoInfer<T>,
): Promise<ContextManager<T> & StaysInTask & HarmlessToOutlive> {
  if (typeof storage?.enterWith !== 'function') {
    throw wrongArgument('setting', 'the first argument', 'an AsyncLocalStorage', storage);
  }
  const blocks = tokens();

  return reentrant(() => {
    const token = {};
    const outerToken = blocks.getStore();
    const outerValue = storage.getStore() as T;
    blocks.enterWith(token);
    storage.enterWith(value);
    return {
      value,
      exit() {
        // A generator goes on in the context of whoever resumes it. That task must not get our outer value.
        if (blocks.getStore() !== token || !Object.is(storage.getStore(), value))
          throw valueWasLost();
        blocks.enterWith(outerToken);
        storage.enterWith(outerValue);
      },
    };
  });
}

function valueWasLost(): Error {
  return new Error(
    'setting() could not keep its value for the whole block. After a yield, a generator runs with the ' +
      'values of whoever resumes it; put the block between two yields, or round the loop that reads it',
  );
}
