// Types that read an object's methods.

type AnyFunction = (...args: never) => unknown;

/** The names of the methods of `T`. */
export type MethodOf<T> = {
  [K in keyof T]-?: T[K] extends AnyFunction ? K : never;
}[keyof T & string];

/** The parameter lists of a function's last six overloads. `Parameters` gives only the last. */
type Overloads<F> = F extends {
  (...args: infer A): unknown;
  (...args: infer B): unknown;
  (...args: infer C): unknown;
  (...args: infer D): unknown;
  (...args: infer E): unknown;
  (...args: infer G): unknown;
}
  ? A | B | C | D | E | G
  : never;

/** For a parameter list that has a callback: what stands before it, what it is given, and what follows. */
type AtCallback<List, Before extends unknown[] = []> = List extends [infer First, ...infer Rest]
  ? 0 extends 1 & First
    ? AtCallback<Rest, [...Before, First]>
    : [First] extends [(value: infer Given, ...rest: never) => unknown]
      ? { before: Before; given: Given; after: Rest }
      : AtCallback<Rest, [...Before, First]>
  : never;

/** The arguments that `F` takes before its callback. */
export type BeforeCallback<F> = AtCallback<Overloads<F>>['before'];

/** What `F` gives to its callback. */
export type GivenToCallback<F> = AtCallback<Overloads<F>>['given'];

/** The arguments that `F` takes after its callback. */
export type AfterCallback<F> = AtCallback<Overloads<F>>['after'];
