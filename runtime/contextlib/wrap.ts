import { checkFunction } from '../protocol/arguments.js';
import { isObject } from '../protocol/guards.js';
import type { Callable, Outcome } from '../protocol/types.js';

/** A method decorator, standard or experimental, for methods that return `Result`. */
interface MethodDecorator<Result> {
  <Method extends (...args: never) => Result>(method: Method, context: { kind: 'method' }): Method;
  <Method extends (...args: never) => Result>(
    target: object,
    key: string | symbol,
    descriptor: TypedPropertyDescriptor<Method>,
  ): TypedPropertyDescriptor<Method>;
}

/** Runs each call of a function, or of a decorated method, inside a manager. */
export interface Wrap<MaySwallow> extends MethodDecorator<unknown> {
  <This, Args extends unknown[], R>(
    fn: (this: This, ...args: Args) => R,
    notADecorator?: undefined,
  ): (this: This, ...args: Args) => Outcome<R, MaySwallow>;
}

/** {@link Wrap} for an async manager: the result is always a promise. */
export interface AsyncWrap<MaySwallow> extends MethodDecorator<PromiseLike<unknown>> {
  <This, Args extends unknown[], R>(
    fn: (this: This, ...args: Args) => R,
    notADecorator?: undefined,
  ): (this: This, ...args: Args) => Promise<Outcome<Awaited<R>, MaySwallow>>;
}

/** Gives `wrapper` the name, length and other properties of the function that it stands for. */
export function disguise(wrapper: Callable, fn: Callable): Callable {
  return Object.defineProperties(wrapper, Object.getOwnPropertyDescriptors(fn));
}

/** Makes a `wrap` from `inside`, which runs the body that it is given in a manager. */
export function wrapWith<W>(inside: (body: () => unknown) => unknown): W {
  function wrap(fn: unknown, _key?: unknown, descriptor?: unknown): unknown {
    // An experimental decorator is called with (target, key, descriptor); `map` passes an array.
    if (isObject(descriptor) && 'configurable' in descriptor) {
      return { ...descriptor, value: wrap(descriptor.value) };
    }
    checkFunction('wrap', 'the argument', fn);
    return disguise(function (...args) {
      return inside(() => fn.apply(this, args));
    }, fn);
  }
  return wrap as W;
}
