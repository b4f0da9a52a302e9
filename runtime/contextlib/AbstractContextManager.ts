import type { ExitArguments, Immediate } from '../protocol/types.js';

type Bound<T, Self> = [T] extends [never] ? Self : T;

/** A base class whose `__enter__` returns `this`. Give `T` when you override it to bind a `T`. */
export abstract class AbstractContextManager<T = never> {
  __enter__(): Bound<T, this> {
    return this as Bound<T, this>;
  }

  abstract __exit__(...outcome: ExitArguments): Immediate;
}

/** A base class whose `__aenter__` resolves to `this`. Give `T` when you override it. */
export abstract class AbstractAsyncContextManager<T = never> {
  async __aenter__(): Promise<Bound<T, this>> {
    return this as Bound<T, this>;
  }

  abstract __aexit__(...outcome: ExitArguments): PromiseLike<unknown>;
}
