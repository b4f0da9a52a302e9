import { checkFunction, wrongArgument } from '../protocol/arguments.js';
import { isFunction, type Probe } from '../protocol/guards.js';
import type { AsyncContextManager } from '../protocol/types.js';
import type { BeforeCallback, GivenToCallback, MethodOf } from './methods.js';
import { oneAtATime } from './oneAtATime.js';
import { park, type Body } from './park.js';

/**
 * Runs a block as the callback of a function that takes one, and binds what that callback is given:
 * `async with (scoped((body) => mutex.runExclusive(body)))`. It never swallows.
 */
export function scoped<T = unknown>(call: (body: Body<T>) => unknown): AsyncContextManager<T>;
/** `scoped((body) => object[method](...args, body))`, with the bound type inferred. */
export function scoped<O, K extends MethodOf<O>>(
  object: O,
  method: K,
  ...args: BeforeCallback<O[K]>
): AsyncContextManager<GivenToCallback<O[K]>>;
export function scoped(object: unknown, method?: string, ...args: unknown[]): AsyncContextManager {
  const call = method ? (object as Probe)?.[method] : object;
  if (method && !isFunction(call)) {
    throw wrongArgument(
      'scoped',
      `the method ${JSON.stringify(method)}`,
      'a function',
      call,
      'check its name',
    );
  }
  checkFunction('scoped', 'the argument', call);
  return oneAtATime('scoped', async () => {
    const parked = await park('The function given to scoped()', (body) =>
      call.call(object, ...args, body),
    );
    return {
      value: parked.value,
      exit: (thrown) => (thrown ? parked.reject(thrown.error) : parked.resolve()),
    };
  });
}
