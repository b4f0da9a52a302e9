import { attempt } from '../protocol/tryThen.js';
import { checkedFunction } from '../protocol/guards.js';
import type {
  AsyncCanSwallow,
  AsyncEnterable,
  AsyncEntered,
  CanSwallow,
  Enterable,
  Entered,
  Outcome,
} from '../protocol/types.js';
import { fail, leave, stepsOf } from '../protocol/steps.js';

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
  const [enter, exit] = stepsOf(manager);
  checkedFunction(body);
  const value = enter();
  return attempt(
    () => body(value),
    (result) => (leave(exit), result),
    (error) => fail(exit, error),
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
  const [enter, exit, awaited] = stepsOf(manager, true);
  checkedFunction(body);
  const value = awaited ? await enter() : enter();
  return attempt(
    async () => body(value),
    async (result) => (await leave(exit), result),
    (error) => fail(exit, error),
  );
}
