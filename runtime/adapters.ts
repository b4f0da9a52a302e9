// Managers for objects that know nothing of the protocol.
import { isFunction, isThenable, type Probe } from './guards.js';
import type { AsyncContextManager, DualContextManager, ErrorType, Immediate } from './protocol.js';

/** Calls the first of the named methods that `thing` has, if any. */
const callFirst = (thing: unknown, ...names: string[]): unknown => {
  const method = names.map((name) => (thing as Probe)?.[name]).find(isFunction);
  return method?.call(thing);
};

const requireMethods = (thing: unknown, ...names: string[]): void => {
  if (!names.every((name) => isFunction((thing as Probe)?.[name]))) {
    throw new TypeError(`Expected an object with ${names.join(' and ')} methods`);
  }
};

const needsAsync = (): TypeError => new TypeError('A method returned a promise; use "async with"');

/** A manager that binds `value` and never swallows. Only `async with` can wait for its steps. */
const around = <T>(
  value: T,
  enter: () => unknown,
  exit: (type: ErrorType | null) => unknown,
): DualContextManager<T> => ({
  __enter__(): T {
    const entering = enter();
    if (!isThenable(entering)) return value;
    // The block will not run, so give back what is still being acquired.
    entering.then(() => exit(TypeError));
    throw needsAsync();
  },
  __exit__(type): void {
    if (isThenable(exit(type))) throw needsAsync();
  },
  async __aenter__(): Promise<T> {
    await enter();
    return value;
  },
  async __aexit__(type): Promise<void> {
    await exit(type);
  },
});

const nothing = (): void => {};

/** Binds `value` and does nothing else, in `with` and in `async with`. */
export function nullcontext(): DualContextManager<undefined>;
export function nullcontext<T>(value: T): DualContextManager<T>;
export function nullcontext(value?: unknown): DualContextManager<unknown> {
  return around(value, nothing, nothing);
}

/** `try { ... } finally { thing.close(); }`, or `thing.return()` for an iterator, or nothing. */
export function closing<T>(thing: T): DualContextManager<T> {
  return around(thing, nothing, () => callFirst(thing, 'close', 'return'));
}

/** `try { ... } finally { await thing.aclose(); }`, or else what {@link closing} calls, awaited. */
export function aclosing<T>(thing: T): AsyncContextManager<T> {
  return around(thing, nothing, () => callFirst(thing, 'aclose', 'close', 'return'));
}

/** Anything with `acquire` and `release`. */
export interface Lockable<Result = unknown> {
  acquire(): Result;
  release(): Result;
}

/** `lock.acquire(); try { ... } finally { lock.release(); }`, binding the lock. */
export function locked<L extends Lockable<Immediate>>(lock: L): DualContextManager<L>;
export function locked<L extends Lockable>(lock: L): AsyncContextManager<L>;
export function locked(lock: Lockable): DualContextManager<Lockable> {
  requireMethods(lock, 'acquire', 'release');
  return around(
    lock,
    () => lock.acquire(),
    () => lock.release(),
  );
}

/** `lock.release(); try { ... } finally { lock.acquire(); }`, binding the lock. */
export function released<L extends Lockable<Immediate>>(lock: L): DualContextManager<L>;
export function released<L extends Lockable>(lock: L): AsyncContextManager<L>;
export function released(lock: Lockable): DualContextManager<Lockable> {
  requireMethods(lock, 'acquire', 'release');
  return around(
    lock,
    () => lock.release(),
    () => lock.acquire(),
  );
}

/** Anything with `commit` and `rollback`, and perhaps `begin`. */
export interface Transactional<Result = unknown> {
  begin?(): Result;
  commit(): Result;
  rollback(): Result;
}

/** Calls `db.begin()` if there is one; then `db.rollback()` after a throw, else `db.commit()`. */
export function transaction<D extends Transactional<Immediate>>(db: D): DualContextManager<D>;
export function transaction<D extends Transactional>(db: D): AsyncContextManager<D>;
export function transaction(db: Transactional): DualContextManager<Transactional> {
  requireMethods(db, 'commit', 'rollback');
  return around(
    db,
    () => callFirst(db, 'begin'),
    (type) => (type ? db.rollback() : db.commit()),
  );
}
