// The statement's typing rules, for code that has no statement. These types import nothing, so that a
// project which uses nothing else of the runtime loads no other declarations.
/* eslint-disable @typescript-eslint/no-explicit-any -- the statement lets an exit method declare any parameters */

/** A manager that has been entered. `Swallows` is `false` if its type says that it never swallows. */
export interface Block<T, Swallows> {
  /** What the manager gave when it was entered. */
  readonly value: T;
  /** Leaves the manager with an error, and tells whether it swallows that. Call it in `catch`. */
  swallows(error: unknown): Swallows;
  /** Leaves the manager, unless `swallows` has done so. Call it in `finally`. */
  exit(): void;
}

/** A {@link Block} whose steps are awaited. */
export interface AsyncBlock<T, Swallows> {
  /** What the manager gave when it was entered. */
  readonly value: T;
  /** Leaves the manager with an error, and tells whether it swallows that. Await it in `catch`. */
  swallows(error: unknown): Promise<Swallows>;
  /** Leaves the manager, unless `swallows` has done so. Await it in `finally`. */
  exit(): Promise<unknown>;
  /** Says that the body may be left at a `yield`, when its generator is closed early. */
  yields(): void;
  /** Says that a body which yields is ending by itself. Call it at its end, and before a jump out of it. */
  completes(): void;
}

type Verdict = boolean | void | null;
type Quiet = false | void | null;

export interface Manager<T = unknown, R = Verdict> {
  __enter__(): T;
  __exit__(type: any, value: any, traceback: any): R;
}

export interface AsyncManager<T = unknown, R = unknown> {
  __aenter__(): T;
  __aexit__(type: any, value: any, traceback: any): R;
}

/** It is `never` in a project whose `lib` lacks the symbol. */
export type Disposing<Name extends string> =
  SymbolConstructor extends Record<Name, infer Key extends symbol>
    ? Record<Key, () => unknown> & Partial<Record<keyof Manager | keyof AsyncManager, undefined>>
    : never;

type AnyDisposing = Disposing<'dispose'> | Disposing<'asyncDispose'>;

/** Only a type that fits every other, such as `any`, fits it. */
interface Untyped {
  readonly 'is of type any': never;
}

// A manager whose method is generic in `this`, for which inference would give the constraint. The condition
// rules out a result such as `never`, which fits every type.
type GivesItself<M> = M extends { __enter__(this: M): Untyped }
  ? never
  : { __enter__: <This extends M>(this: This) => This };
type PromisesItself<M> = M extends { __aenter__(this: M): PromiseLike<Untyped> }
  ? never
  : { __aenter__: <This extends M>(this: This) => PromiseLike<This> };

// The conditional types below all distribute. That lets the checker judge a type parameter by its constraint.

type Admits<R> = R extends Quiet | PromiseLike<Quiet> ? false : 0 extends 1 & R ? false : boolean;

/** An overload whose first parameter is `null` is never given an error. */
type OnError<Args, R> = Args extends [infer Type, ...any]
  ? 0 extends 1 & Type
    ? Admits<R>
    : [Type] extends [null]
      ? false
      : Admits<R>
  : Admits<R>;

type CanSwallow<Exit> = 0 extends 1 & Exit
  ? false
  : Exit extends {
        (...args: infer A): infer P;
        (...args: infer B): infer Q;
        (...args: infer C): infer R;
        (...args: infer D): infer S;
      }
    ? OnError<A, P> | OnError<B, Q> | OnError<C, R> | OnError<D, S>
    : boolean;

type Swallows<M> = M extends Manager<unknown, unknown> ? CanSwallow<M['__exit__']> : false;
type SwallowsAsync<M> = M extends AsyncManager ? CanSwallow<M['__aexit__']> : Swallows<M>;

type Value<M> = M extends Manager<infer T, unknown> ? T : M;
type AsyncValue<M> = M extends AsyncManager<infer T> ? Awaited<T> : Value<M>;

/** An `__exit__` may return anything but a promise, which would swallow every error. */
type Immediate<M> =
  M extends Manager<unknown, infer R>
    ? 0 extends 1 & R
      ? unknown
      : [R] extends [PromiseLike<unknown>]
        ? never
        : unknown
    : unknown;

// A signature that infers `T` keeps the value's type exact for a type parameter, on which `Value` would wait.
export interface Enter {
  <M extends Untyped>(manager: M): Block<any, false>;
  <M extends Manager>(manager: M & GivesItself<M>): Block<M, Swallows<M>>;
  <M extends Manager, T>(manager: M & { __enter__(): T }): Block<T, Swallows<M>>;
  <M extends Manager>(manager: M): Block<Value<M>, Swallows<M>>;
  <M extends Disposing<'dispose'>>(manager: M): Block<M, false>;
  <T, R extends Verdict, D extends Disposing<'dispose'>>(
    manager: Manager<T, R> | D,
  ): Block<T | D, Admits<R>>;
  <M extends Manager<unknown, unknown> | Disposing<'dispose'> = any>(
    manager: M & Immediate<M>,
  ): Block<Value<M>, Swallows<M>>;
}

type Entering<T, Swallows> = Promise<AsyncBlock<T, Swallows>>;

export interface EnterAsync {
  <M extends Untyped>(manager: M): Entering<any, false>;
  <M extends AsyncManager>(manager: M & PromisesItself<M>): Entering<M, SwallowsAsync<M>>;
  <M extends AsyncManager, T>(
    manager: M & { __aenter__(): T },
  ): Entering<Awaited<T>, SwallowsAsync<M>>;
  <M extends AsyncManager>(manager: M): Entering<AsyncValue<M>, SwallowsAsync<M>>;
  <M extends Manager>(manager: M & GivesItself<M>): Entering<M, Swallows<M>>;
  <M extends Manager, T>(manager: M & { __enter__(): T }): Entering<T, Swallows<M>>;
  <M extends AnyDisposing>(manager: M): Entering<M, false>;
  <T, R, D extends AnyDisposing>(
    manager: AsyncManager<T, R> | D,
  ): Entering<Awaited<T> | D, Admits<R>>;
  <M extends AsyncManager | Manager<unknown, unknown> | AnyDisposing = any>(
    manager: M & Immediate<M>,
  ): Entering<AsyncValue<M>, SwallowsAsync<M>>;
}
