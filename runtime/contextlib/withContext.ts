import { checkFunction } from '../protocol/arguments.js';
import { entered } from '../protocol/carried/adapt.js';
import { isAsyncContextManager } from '../protocol/guards.js';
import { asyncStepsOf, leave, leaveAsync, stepsOf } from '../protocol/steps.js';
import { rethrow } from '../protocol/thrown.js';
import { tryThen } from '../protocol/tryThen.js';
import type {
  AsyncCanSwallow,
  AsyncEnterable,
  AsyncEntered,
  CanSwallow,
  Enterable,
  Entered,
  Outcome,
} from '../protocol/types.js';

/**
 * `with (manager as value) { return body(value); }` for code that is built without the transformer.
 * Returns `undefined` if an error is swallowed. If `body` returns a promise, the manager is left
 * when that settles.
 */
export function withContext<M extends Enterable, R>(
  manager: M,
  body: (value: Entered<M>) => R,
): Outcome<R, CanSwallow<M>>;
export function withContext(manager: unknown, body: (value: unknown) => unknown): unknown {
  const steps = stepsOf('withContext', manager);
  checkFunction('withContext', 'the body', body);
  const value = steps.enter();
  return tryThen(
    () => body(value),
    (result) => {
      leave(steps, undefined);
      return result;
    },
    (error) => rethrow(leave(steps, { error })),
  );
}

/** `async with (manager as value) { return await body(value); }` as a function. */
export function withAsyncContext<M extends AsyncEnterable, R>(
  manager: M,
  body: (value: AsyncEntered<M>) => R,
): Promise<Outcome<Awaited<R>, AsyncCanSwallow<M>>>;
export async function withAsyncContext(
  manager: unknown,
  body: (value: unknown) => unknown,
): Promise<unknown> {
  const steps = asyncStepsOf('withAsyncContext', manager);
  checkFunction('withAsyncContext', 'the body', body);
  const value = isAsyncContextManager(manager) ? await steps.enter() : entered(steps.enter());
  let result;
  try {
    result = await body(value);
  } catch (error) {
    return rethrow(await leaveAsync(steps, { error }));
  }
  await leaveAsync(steps, undefined);
  return result;
}
