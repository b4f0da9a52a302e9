import { chain } from './chain.js';
import type { AsyncContextManager, Callable, ContextManager, ErrorType } from './protocol.js';
import { withAsyncContext, withContext } from './withContext.js';
import { disguise, wrapWith, type AsyncWrap, type Wrap } from './wrap.js';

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

const REUSED = 'is single-use; call the function again for each block';
const NO_YIELD = "didn't yield";
const NO_STOP = "didn't stop: it must yield exactly once";
const NO_STOP_AFTER_THROW = "didn't stop after an error was thrown into it";

const misuse = (fn: Callable, problem: string): Error =>
  new Error(`The generator of context manager ${fn.name || '<anonymous>'}() ${problem}`);

const wrongKind = (): TypeError =>
  new TypeError('contextmanager takes a function*, and asynccontextmanager an async function*');

// The twins share no base class: a derived constructor is measurably slower on this hot path.
class Manager implements GeneratorContextManager<unknown, boolean> {
  readonly #fn: Callable;
  readonly #self: unknown;
  readonly #args: unknown[];
  readonly #generator: Generator;
  #used = false;

  constructor(fn: Callable, self: unknown, args: unknown[], generator: unknown) {
    this.#fn = fn;
    this.#self = self;
    this.#args = args;
    this.#generator = generator as Generator;
  }

  __enter__(): unknown {
    if (this.#used) throw misuse(this.#fn, REUSED);
    this.#used = true;
    if (!this.#generator?.[Symbol.iterator]) throw wrongKind();
    const step = this.#generator.next();
    if (step.done) throw misuse(this.#fn, NO_YIELD);
    return step.value;
  }

  __exit__(type: ErrorType | null, error: unknown): boolean {
    try {
      if ((type ? this.#generator.throw(error) : this.#generator.next()).done) return !!type;
    } catch (next) {
      // Letting the body's error through is not a failure of __exit__.
      if (type && Object.is(next, error)) return false;
      throw next;
    }
    const problem = misuse(this.#fn, type ? NO_STOP_AFTER_THROW : NO_STOP);
    try {
      this.#generator.return(undefined);
    } catch (next) {
      throw chain(next, problem);
    }
    throw problem;
  }

  get wrap(): Wrap<true> {
    return wrapWith((body) =>
      withContext(
        contextmanager(this.#fn as () => Generator).apply(this.#self, this.#args as []),
        body,
      ),
    );
  }
}

class AsyncManager implements AsyncGeneratorContextManager<unknown, boolean> {
  readonly #fn: Callable;
  readonly #self: unknown;
  readonly #args: unknown[];
  readonly #generator: AsyncGenerator;
  #used = false;

  constructor(fn: Callable, self: unknown, args: unknown[], generator: unknown) {
    this.#fn = fn;
    this.#self = self;
    this.#args = args;
    this.#generator = generator as AsyncGenerator;
  }

  async __aenter__(): Promise<unknown> {
    if (this.#used) throw misuse(this.#fn, REUSED);
    this.#used = true;
    if (!this.#generator?.[Symbol.asyncIterator]) throw wrongKind();
    const step = await this.#generator.next();
    if (step.done) throw misuse(this.#fn, NO_YIELD);
    return step.value;
  }

  async __aexit__(type: ErrorType | null, error: unknown): Promise<boolean> {
    try {
      if ((await (type ? this.#generator.throw(error) : this.#generator.next())).done)
        return !!type;
    } catch (next) {
      if (type && Object.is(next, error)) return false;
      throw next;
    }
    const problem = misuse(this.#fn, type ? NO_STOP_AFTER_THROW : NO_STOP);
    try {
      await this.#generator.return(undefined);
    } catch (next) {
      throw chain(next, problem);
    }
    throw problem;
  }

  get wrap(): AsyncWrap<true> {
    return wrapWith((body) =>
      withAsyncContext(
        asynccontextmanager(this.#fn as () => AsyncGenerator).apply(this.#self, this.#args as []),
        body,
      ),
    );
  }
}

/**
 * Turns a generator function that yields once into a function that returns a manager. The block
 * runs at the `yield`, and its error is thrown there; a generator that finishes without rethrowing
 * swallows it. Pass `{ swallows: true }` to tell the checker so.
 */
export function contextmanager<This, Args extends unknown[], T>(
  fn: (this: This, ...args: Args) => Generator<T, unknown, undefined>,
  options?: { swallows?: false },
): (this: This, ...args: Args) => GeneratorContextManager<T>;
export function contextmanager<This, Args extends unknown[], T>(
  fn: (this: This, ...args: Args) => Generator<T, unknown, undefined>,
  options: { swallows: boolean },
): (this: This, ...args: Args) => GeneratorContextManager<T, boolean>;
export function contextmanager(fn: Callable): Callable {
  return disguise(function (...args) {
    return new Manager(fn, this, args, fn.apply(this, args));
  }, fn);
}

/** {@link contextmanager} for an async generator function and `async with`. */
export function asynccontextmanager<This, Args extends unknown[], T>(
  fn: (this: This, ...args: Args) => AsyncGenerator<T, unknown, undefined>,
  options?: { swallows?: false },
): (this: This, ...args: Args) => AsyncGeneratorContextManager<T>;
export function asynccontextmanager<This, Args extends unknown[], T>(
  fn: (this: This, ...args: Args) => AsyncGenerator<T, unknown, undefined>,
  options: { swallows: boolean },
): (this: This, ...args: Args) => AsyncGeneratorContextManager<T, boolean>;
export function asynccontextmanager(fn: Callable): Callable {
  return disguise(function (...args) {
    return new AsyncManager(fn, this, args, fn.apply(this, args));
  }, fn);
}
