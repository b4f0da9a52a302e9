import { nothing } from './around.js';
import { raise } from '../attempt.js';
import { checkedFunction, isThenable, type Probe } from '../protocol/guards.js';
import type { BeforeCallback, GivenToCallback, MethodOf } from './methods.js';
import { oneAtATime, type Opened } from './oneAtATime.js';
import type { AsyncContextManager, Callable } from '../protocol/types.js';

/** The callback that stands for a block. Its promise settles when the block ends, and as it does. */
type Body<T> = (value?: T) => Promise<void>;

const misuse = (problem: string): never => raise(new Error(`A scoped function must ${problem}`));

/** Calls `call`, and keeps the callback that it is given pending until the scope is ended. */
export const park = async <T>(call: (body: Body<T>) => unknown): Promise<Opened<T>> => {
  let calls = 0;
  let ended: boolean | undefined;
  let begin: (args: unknown[]) => void;
  let settle!: (outcome?: unknown) => void;
  const begun = new Promise<unknown[]>((resolve) => (begin = resolve));
  const parked = new Promise<void>((resolve) => (settle = resolve as typeof settle));
  parked.catch(nothing);

  // The callback declares no parameter, which async-lock would take for a `done` to wait for.
  const result = call((...args) => (calls++, begin(args), parked));
  const done = (async () => {
    // A function that hands back the callback's own promise has not waited for it.
    if (isThenable(result) && result !== parked) await result;
    if (!ended) misuse('call its callback and wait for it');
  })();

  try {
    // The extra tick lets a function that is already over be refused before the block runs.
    const [value] = (await Promise.race([done, begun.then()])) as [T];
    return [
      value,
      (failed, error) => {
        ended = true;
        settle(failed && Promise.reject(error as Error));
        return done.finally(() => calls > 1 && misuse('call its callback once'));
      },
    ];
  } catch (error) {
    // A call that comes after all must not hold its resource for ever.
    settle();
    throw error;
  }
};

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
  const call: Callable = checkedFunction(method ? (object as Probe)?.[method] : object);
  return oneAtATime(() => park((body) => call.call(object, ...args, body)));
}
