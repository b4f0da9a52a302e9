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
  new Error(`Generator manager ${fn.name && fn.name + '() '}${problem}`);

// Shaped for speed: no base class, no field initialisers, and the rare paths in methods of their
// own, so that the engine can inline a whole block.
class Manager implements GeneratorContextManager<unknown, boolean> {
  declare private readonly fn: Callable;
  declare private readonly self: unknown;
  declare private readonly count: number;
  /** The arguments; a lone one is kept bare, so that the engine need not allocate their array. */
  declare private readonly kept: unknown;
  declare private readonly generator: Generator;
  declare private used: boolean;

  constructor(fn: Callable, self: unknown, args: unknown[], generator: unknown) {
    this.fn = fn;
    this.self = self;
    this.count = args.length;
    this.kept = args.length > 1 ? args : args[0];
    this.generator = generator as Generator;
    this.used = false;
  }

  __enter__(): unknown {
    if (this.used) throw misuse(this.fn, REUSED);
    this.used = true;
    const step = this.generator?.next?.();
    if (step?.done !== false)
      throw misuse(this.fn, step?.done ? NO_YIELD : 'needs a function*, not async');
    return step.value;
  }

  __exit__(type: ErrorType | null, error: unknown): boolean {
    if (type) return this.throwInto(error);
    return this.generator.next().done ? false : this.abandon(NO_STOP);
  }

  get wrap(): Wrap<true> {
    const { fn, self, count, kept } = this;
    const args = count > 1 ? (kept as unknown[]) : [kept].slice(0, count);
    return wrapWith((body) => withContext(new Manager(fn, self, args, fn.apply(self, args)), body));
  }

  private throwInto(error: unknown): boolean {
    try {
      if (this.generator.throw(error).done) return true;
    } catch (next) {
      // Letting the body's error through is not a failure of __exit__.
      if (Object.is(next, error)) return false;
      throw next;
    }
    return this.abandon(NO_STOP_AFTER_THROW);
  }

  private abandon(problem: string): never {
    const error = misuse(this.fn, problem);
    try {
      this.generator.return(undefined);
    } catch (next) {
      throw chain(next, error);
    }
    throw error;
  }
}

class AsyncManager implements AsyncGeneratorContextManager<unknown, boolean> {
  declare private readonly fn: Callable;
  declare private readonly self: unknown;
  declare private readonly args: unknown[];
  declare private readonly generator: AsyncGenerator;
  declare private used: boolean;

  constructor(fn: Callable, self: unknown, args: unknown[], generator: unknown) {
    this.fn = fn;
    this.self = self;
    this.args = args;
    this.generator = generator as AsyncGenerator;
    this.used = false;
  }

  async __aenter__(): Promise<unknown> {
    if (this.used) throw misuse(this.fn, REUSED);
    this.used = true;
    const step = await this.generator?.next?.();
    if (step?.done !== false)
      throw misuse(this.fn, step?.done ? NO_YIELD : 'needs an async function*');
    return step.value;
  }

  async __aexit__(type: ErrorType | null, error: unknown): Promise<boolean> {
    if (type) return this.throwInto(error);
    return (await this.generator.next()).done ? false : this.abandon(NO_STOP);
  }

  get wrap(): AsyncWrap<true> {
    const { fn, self, args } = this;
    return wrapWith((body) =>
      withAsyncContext(new AsyncManager(fn, self, args, fn.apply(self, args)), body),
    );
  }

  private async throwInto(error: unknown): Promise<boolean> {
    try {
      if ((await this.generator.throw(error)).done) return true;
    } catch (next) {
      if (Object.is(next, error)) return false;
      throw next;
    }
    return this.abandon(NO_STOP_AFTER_THROW);
  }

  private async abandon(problem: string): Promise<never> {
    const error = misuse(this.fn, problem);
    try {
      await this.generator.return(undefined);
    } catch (next) {
      throw chain(next, error);
    }
    throw error;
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
    // V8 inlines a call that forwards `arguments`, but not one that forwards an array we keep.
    // eslint-disable-next-line prefer-rest-params
    return new Manager(fn, this, args, fn.apply(this, arguments as unknown as unknown[]));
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
