import { around, requireMethods } from './around.js';
import { attempt, raise } from '../protocol/tryThen.js';
import type { AsyncContextManager, DualContextManager, Immediate } from '../protocol/types.js';

/** Anything with `acquire` and `release`. */
export interface Lockable<Result = unknown> {
  acquire(): Result;
  release(): Result;
}

/** One for each `locked` manager: an item for each time that `released` could not get its lock back. */
type Losses = true[];

/** The `locked` manager that took each lock last, which is the one that `released` borrows from. */
const holders = /* @__PURE__ */ new WeakMap<Lockable, Losses | undefined>();

/** Acquires `lock` for `holder`. A failure is added to `losses`. */
const acquire = (lock: Lockable, holder?: Losses, losses?: Losses): unknown =>
  attempt(
    () => lock.acquire(),
    () => holders.set(lock, holder),
    (error) => (losses?.push(true), raise(error)),
  );

/** `lock.acquire(); try { ... } finally { lock.release(); }`, binding the lock. */
export function locked<L extends Lockable<Immediate>>(lock: L): DualContextManager<L>;
export function locked<L extends Lockable>(lock: L): AsyncContextManager<L>;
export function locked(lock: Lockable): DualContextManager<Lockable> {
  requireMethods(lock, 'acquire', 'release');
  const losses: Losses = [];
  return around(
    lock,
    () => acquire(lock, losses),
    // A lock that was lost may be another task's by now.
    () => losses.pop() ?? lock.release(),
  );
}

/** `lock.release(); try { ... } finally { lock.acquire(); }`, binding the lock. */
export function released<L extends Lockable<Immediate>>(lock: L): DualContextManager<L>;
export function released<L extends Lockable>(lock: L): AsyncContextManager<L>;
export function released(lock: Lockable): DualContextManager<Lockable> {
  requireMethods(lock, 'acquire', 'release');
  let holder: Losses | undefined;
  return around(
    lock,
    () => ((holder = holders.get(lock)), lock.release()),
    () => acquire(lock, holder, holder),
  );
}
