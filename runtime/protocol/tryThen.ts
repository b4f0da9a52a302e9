import { isThenable } from './guards.js';

/**
 * `Promise.try(step).then(succeeded, failed)`, but at once where `step` gives no promise. It lets
 * one piece of code serve `with` and `async with`.
 */
export function tryThen<T>(
  step: () => T | PromiseLike<T>,
  succeeded: (result: T) => unknown,
  failed: (error: unknown) => unknown,
): unknown {
  let result;
  try {
    result = step();
    if (isThenable(result)) return result.then(succeeded, failed);
  } catch (error) {
    return failed(error);
  }
  return succeeded(result);
}
