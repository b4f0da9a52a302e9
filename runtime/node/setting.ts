import { AsyncLocalStorage } from 'node:async_hooks';
import type { ContextManager } from '../protocol/types.js';
import { reentrant } from '../managers/reentrant.js';

let primer: AsyncLocalStorage<undefined> | undefined;

/**
 * `with (await setting(storage, value))` is `storage.run(value, ...)` for a block, and binds `value`.
 * The `await` gives the block an async context of its own; without one, `enterWith` would change
 * the caller's too.
 */
export async function setting<T>(
  storage: AsyncLocalStorage<T>,
  value: NoInfer<T>,
): Promise<ContextManager<T>> {
  if (typeof storage?.enterWith !== 'function')
    throw new TypeError('Expected an AsyncLocalStorage');
  // Before version 24, Node gives an `await` its own context only once some storage is in use.
  if (!primer) (primer = new AsyncLocalStorage()).enterWith(undefined);
  return reentrant(() => {
    const previous = storage.getStore() as T;
    storage.enterWith(value);
    return [value, () => storage.enterWith(previous)];
  });
}
