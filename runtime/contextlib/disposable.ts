import { AsyncExitStack, ExitStack } from './ExitStack.js';
import type {
  AsyncDisposing,
  AsyncEnterable,
  AsyncEntered,
  Enterable,
  Entered,
  SyncDisposing,
} from '../protocol/types.js';

/**
 * Enters `manager` for `using held = disposable(manager)`; `held.value` is what `as` would bind.
 * `using` does not say whether its scope threw, so `__exit__` always gets three `null`s.
 */
export function disposable<M extends Enterable>(
  manager: M,
): { readonly value: Entered<M> } & SyncDisposing {
  const stack = new ExitStack();
  return { value: stack.enterContext(manager), [Symbol.dispose]: () => stack.close() };
}

/** {@link disposable} for `await using held = await asyncDisposable(manager)`. */
export async function asyncDisposable<M extends AsyncEnterable>(
  manager: M,
): Promise<{ readonly value: Awaited<AsyncEntered<M>> } & AsyncDisposing> {
  const stack = new AsyncExitStack();
  return {
    value: await stack.enterAsyncContext(manager),
    [Symbol.asyncDispose]: () => stack.aclose(),
  };
}
