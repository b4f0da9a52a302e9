import { attempt, raise } from '../protocol/tryThen.js';
import { chain } from '../protocol/carried/chain.js';
import type {
  AsyncContextManager,
  Callable,
  ContextManager,
  ErrorType,
} from '../protocol/types.js';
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

/** Whatever a generator function may be declared to return. */
type Yields<T> = Iterator<T, unknown, undefined> | Iterable<T>;
type AsyncYields<T> = AsyncIterator<T, unknown, undefined> | AsyncIterable<T>;

/** Only a function that has properties. Any other keeps its type parameters through a later overload. */
type WithProperties<F> = [keyof F] extends [never] ? never : F;

/** What the twins have in common. */
interface Running {
  readonly fn: Callable;
  readonly generator: Generator | AsyncGenerator;
  used: boolean;
}

type Step = IteratorResult<unknown, unknown>;

const misuse = ({ fn }: Running, problem: string): Error =>
  new Error(`Generator manager ${fn.name}() ${problem}`);

const start = (manager: Running): Step | Promise<Step> | undefined => {
  if (manager.used) throw misuse(manager, 'is single-use; call the function again');
  manager.used = true;
  return manager.generator?.next?.();
};

const yielded = (manager: Running, step: Step | undefined, needs: string): unknown =>
  step?.done === false ? step.value : raise(misuse(manager, step?.done ? "didn't yield" : needs));

/** Closes a generator that yielded again, and throws `problem`. */
const abandon = (manager: Running, problem: unknown): unknown =>
  attempt<Step>(
    () => manager.generator.return(undefined),
    () => raise(problem),
    (next) => raise(chain(next, problem)),
  );

const stopped = (manager: Running, step: Step): unknown =>
  !step.done && abandon(manager, misuse(manager, "didn't stop"));

const throwInto = (manager: Running, error: unknown): unknown =>
  attempt<Step>(
    () => manager.generator.throw(error),
    (step) =>
      step.done ||
      abandon(
        manager,
        chain(misuse(manager, "didn't stop after an error was thrown into it"), error),
      ),
    // Letting the body's error through is not a failure of __exit__.
    (next) => !Object.is(next, error) && raise(next),
  );

// Shaped for speed: no base class, no field initialisers, and the rare paths in functions of their
// own, so that the engine can inline a whole block.
class Manager implements GeneratorContextManager<unknown, unknown> {
  declare readonly fn: Callable;
  declare private readonly self: unknown;
  declare private readonly count: number;
  /** The arguments; a lone one is kept bare, so that the engine need not allocate their array. */
  declare private readonly kept: unknown;
  declare readonly generator: Generator;
  declare used: boolean;

  constructor(fn: Callable, self: unknown, args: unknown[], generator: unknown) {
    this.fn = fn;
    this.self = self;
    this.count = args.length;
    this.kept = args.length > 1 ? args : args[0];
    this.generator = generator as Generator;
    this.used = false;
  }

  __enter__(): unknown {
    return yielded(this, start(this) as Step, 'needs a function*, not async');
  }

  __exit__(type: ErrorType | null, error: unknown): unknown {
    return type ? throwInto(this, error) : stopped(this, this.generator.next());
  }

  get wrap(): Wrap<true> {
    const args = this.count > 1 ? (this.kept as unknown[]) : this.count ? [this.kept] : [];
    return wrapWith((body) =>
      withContext(contextmanager(this.fn as never).apply(this.self, args), body),
    );
  }
}

class AsyncManager implements AsyncGeneratorContextManager<unknown, unknown> {
  declare readonly fn: Callable;
  declare private readonly self: unknown;
  declare private readonly kept: unknown[];
  declare readonly generator: AsyncGenerator;
  declare used: boolean;

  constructor(fn: Callable, self: unknown, args: unknown[], generator: unknown) {
    this.fn = fn;
    this.self = self;
    this.kept = args;
    this.generator = generator as AsyncGenerator;
    this.used = false;
  }

  async __aenter__(): Promise<unknown> {
    return yielded(this, await start(this), 'needs an async function*');
  }

  async __aexit__(type: ErrorType | null, error: unknown): Promise<unknown> {
    return type ? throwInto(this, error) : stopped(this, await this.generator.next());
  }

  get wrap(): AsyncWrap<true> {
    return wrapWith((body) =>
      withAsyncContext(asynccontextmanager(this.fn as never).apply(this.self, this.kept), body),
    );
  }
}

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
  return disguise(function (...args) {
    // V8 inlines a call that forwards `arguments`, but not one that forwards an array we keep.
    // eslint-disable-next-line prefer-rest-params
    return new Manager(fn, this, args, fn.apply(this, arguments as unknown as unknown[]));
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
  return disguise(function (...args) {
    return new AsyncManager(fn, this, args, fn.apply(this, args));
  }, fn);
}
