import { wrongArgument } from '../protocol/arguments.js';
import { hasMethods } from '../protocol/guards.js';
import { tryThen } from '../protocol/tryThen.js';
import type { AsyncContextManager, DualContextManager, Immediate } from '../protocol/types.js';
import { around } from './around.js';

/** Anything with `acquire` and `release`. */
export interface Lockable<Result = unknown> {
  acquire(): Result;
  release(): Result;
}

/** One `locked` manager. */
interface Holder {
  /** How often a `released` inside it could not get the lock back. */
  losses: number;
}

/** The `locked` manager that took each lock last, which is the one that `released` borrows from. */
const holders = /* @__PURE__ */ new WeakMap<Lockable, Holder | undefined>();

function checkLock(caller: string, lock: unknown): void {
  if (hasMethods<Lockable>(lock, 'acquire', 'release')) return;
  throw wrongArgument(caller, 'the lock', 'an object with acquire and release methods', lock);
}

function acquire(caller: string, lock: Lockable, holder?: Holder, onFailure?: () => void): unknown {
  function fail(error: unknown): never {
    onFailure?.();
    throw error;
  }
  return tryThen(
    () => lock.acquire(),
    (result) => {
      if (result === false) {
        fail(
          new Error(
            `${caller}() did not get the lock: acquire() gave false. Give it one that waits, or retry`,
          ),
        );
      }
      holders.set(lock, holder);
    },
    fail,
  );
}

/** `lock.acquire(); try { ... } finally { lock.release(); }`, binding the lock. */
export function locked<L extends Lockable<Immediate>>(lock: L): DualContextManager<L>;
export function locked<L extends Lockable>(lock: L): AsyncContextManager<L>;
export function locked(lock: Lockable): DualContextManager<Lockable> {
  checkLock('locked', lock);
  const holder = { losses: 0 };
  return around('locked', lock, {
    enter: () => acquire('locked', lock, holder),
    exit() {
      if (holder.losses === 0) return lock.release();
      // A lock that was lost may be another task's by now.
      holder.losses--;
      return undefined;
    },
  });
}

/** `lock.release(); try { ... } finally { lock.acquire(); }`, binding the lock. */
export function released<L extends Lockable<Immediate>>(lock: L): DualContextManager<L>;
export function released<L extends Lockable>(lock: L): AsyncContextManager<L>;
export function released(lock: Lockable): DualContextManager<Lockable> {
  checkLock('released', lock);
  let lender: Holder | undefined;
  return around('released', lock, {
    enter() {
      lender = holders.get(lock);
      return lock.release();
    },
    exit() {
      const holder = lender;
      return acquire('released', lock, holder, () => holder && holder.losses++);
    },
  });
}
