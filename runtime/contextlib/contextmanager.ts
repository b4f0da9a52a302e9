import { checkFunction } from '../protocol/arguments.js';
import type { AsyncContextManager, Callable, ContextManager } from '../protocol/types.js';
import { AsyncGeneratorManager, GeneratorManager } from './generatorManagers.js';
import { disguise, type AsyncWrap, type Wrap } from './wrap.js';

/** The single-use manager that a {@link contextmanager} function returns. */
export interface GeneratorContextManager<T, Swallows = void> extends ContextManager<T, Swallows> {
  /** Wraps a function or decorates a method; each call gets a fresh generator. */
  readonly wrap: Wrap<true extends Swallows ? true : false>;
}

/** The single-use manager that an {@link asynccontextmanager} function returns. */
export interface AsyncGeneratorContextManager<T, Swallows = void> extends AsyncContextManager<
  T,
  Swallows
> {
  /** Wraps a function or decorates a method; each call gets a fresh generator. */
  readonly wrap: AsyncWrap<true extends Swallows ? true : false>;
}

/** Whatever a generator function may be declared to return. */
type Yields<T> = Iterator<T, unknown, undefined> | Iterable<T>;
type AsyncYields<T> = AsyncIterator<T, unknown, undefined> | AsyncIterable<T>;

/** Only a function that has properties. Any other keeps its type parameters through a later overload. */
type WithProperties<F> = [keyof F] extends [never] ? never : F;

/**
 * Turns a generator function that yields once into a function that returns a manager. The block
 * runs at the `yield`, and its error is thrown there; a generator that finishes without rethrowing
 * swallows it. Pass `{ swallows: true }` to tell the checker so.
 */
export function contextmanager<
  F,
  This,
  Args extends unknown[],
  T,
  Swallows extends boolean = false,
>(
  fn: WithProperties<F> & ((this: This, ...args: Args) => Yields<T>),
  options?: { swallows?: Swallows },
): Pick<F, keyof F> &
  ((
    this: This,
    ...args: Args
  ) => GeneratorContextManager<T, true extends Swallows ? boolean : void>);
export function contextmanager<This, Args extends unknown[], T>(
  fn: (this: This, ...args: Args) => Yields<T>,
  options?: { swallows?: false },
): (this: This, ...args: Args) => GeneratorContextManager<T>;
export function contextmanager<This, Args extends unknown[], T>(
  fn: (this: This, ...args: Args) => Yields<T>,
  options: { swallows: boolean },
): (this: This, ...args: Args) => GeneratorContextManager<T, boolean>;
export function contextmanager(fn: Callable): Callable {
  checkFunction('contextmanager', 'the generator function', fn);
  return disguise(function (...args) {
    return new GeneratorManager(fn, this, args);
  }, fn);
}

/** {@link contextmanager} for an async generator function and `async with`. */
export function asynccontextmanager<
  F,
  This,
  Args extends unknown[],
  T,
  Swallows extends boolean = false,
>(
  fn: WithProperties<F> & ((this: This, ...args: Args) => AsyncYields<T>),
  options?: { swallows?: Swallows },
): Pick<F, keyof F> &
  ((
    this: This,
    ...args: Args
  ) => AsyncGeneratorContextManager<T, true extends Swallows ? boolean : void>);
export function asynccontextmanager<This, Args extends unknown[], T>(
  fn: (this: This, ...args: Args) => AsyncYields<T>,
  options?: { swallows?: false },
): (this: This, ...args: Args) => AsyncGeneratorContextManager<T>;
export function asynccontextmanager<This, Args extends unknown[], T>(
  fn: (this: This, ...args: Args) => AsyncYields<T>,
  options: { swallows: boolean },
): (this: This, ...args: Args) => AsyncGeneratorContextManager<T, boolean>;
export function asynccontextmanager(fn: Callable): Callable {
  checkFunction('asynccontextmanager', 'the generator function', fn);
  return disguise(function (...args) {
    return new AsyncGeneratorManager(fn, this, args);
  }, fn);
}
