/** The constructor of a thrown value, or `Object` for a value that has none. */
export type ErrorType = new (...args: never) => unknown;

/** What `__exit__` receives: three `null`s, or a thrown value with its constructor and stack. */
export type ExitArguments = [type: ErrorType | null, error: unknown, traceback: string | null];

/**
 * What `with` takes. `T` is the value that `as` binds. `Swallows` is what `__exit__` returns:
 * `boolean` tells the checker that the block may swallow an error.
 */
export interface ContextManager<T = unknown, Swallows = void> {
  __enter__(): T;
  __exit__(...outcome: ExitArguments): Swallows;
}

/** What `async with` takes; the parameters are those of {@link ContextManager}. */
export interface AsyncContextManager<T = unknown, Swallows = void> {
  __aenter__(): PromiseLike<T>;
  __aexit__(...outcome: ExitArguments): PromiseLike<Swallows>;
}

/** A manager with both pairs of methods. */
export type DualContextManager<T, Swallows = void> = ContextManager<T, Swallows> &
  AsyncContextManager<T, Swallows>;

/** Anything but a promise. */
export type Immediate =
  void | null | boolean | number | bigint | string | symbol | (object & { then?: undefined });

// Spelled this way so that the declarations compile in a project without esnext.disposable.
type Disposing<Name extends string, Result> =
  SymbolConstructor extends Record<Name, infer Key extends symbol>
    ? Record<Key, () => Result>
    : never;

/** `Disposable`, or `never` in a project whose `lib` lacks it. */
export type SyncDisposing = Disposing<'dispose', void>;

/** `AsyncDisposable`, or `never` in a project whose `lib` lacks it. */
export type AsyncDisposing = Disposing<'asyncDispose', PromiseLike<void>>;

/** Everything that `with` accepts. */
export type Enterable = ContextManager<unknown, Immediate> | SyncDisposing;

/** Everything that `async with` accepts. */
export type AsyncEnterable =
  | { __aenter__(): unknown; __aexit__(...outcome: ExitArguments): unknown }
  | AsyncDisposing
  | Enterable;

/** The value that `with (manager as value)` binds. */
export type Entered<M> = M extends { __enter__(): infer T } ? T : M;

/** The value that `async with (manager as value)` binds. */
export type AsyncEntered<M> = M extends { __aenter__(): infer T } ? Awaited<T> : Entered<M>;

type Admits<Result> = 0 extends 1 & Result
  ? false
  : [Result] extends [void | null | false]
    ? false
    : true;

/** Whether the checker takes a `with` block on `M` to be able to swallow. */
export type CanSwallow<M> = M extends { __exit__(...outcome: never): infer R } ? Admits<R> : false;

/** Whether the checker takes an `async with` block on `M` to be able to swallow. */
export type AsyncCanSwallow<M> = M extends { __aexit__(...outcome: never): infer R }
  ? Admits<Awaited<R>>
  : CanSwallow<M>;

/** The result `R` of a body, or `undefined` in its place where an error may be swallowed. */
export type Outcome<R, MaySwallow> = MaySwallow extends true
  ? R extends PromiseLike<infer V>
    ? Promise<V | undefined>
    : R | undefined
  : R;

/** What calling an unchecked function of the user's looks like from inside the runtime. */
export type Callable = (this: unknown, ...args: unknown[]) => unknown;
