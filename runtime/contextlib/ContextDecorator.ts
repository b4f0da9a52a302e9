import { wrongArgument } from '../protocol/arguments.js';
import type {
  AsyncCanSwallow,
  AsyncEnterable,
  CanSwallow,
  Enterable,
  ExitArguments,
  Immediate,
} from '../protocol/types.js';
import { withAsyncContext, withContext } from './withContext.js';
import { wrapWith, type AsyncWrap, type Wrap } from './wrap.js';

// TypeScript recognises a mixin only by a constructor with exactly this parameter.
// eslint-disable-next-line @typescript-eslint/no-explicit-any
type Class<Instance = object> = abstract new (...args: any[]) => Instance;

/** What {@link ContextDecorator.mixin} adds to a class. */
export interface Decorating {
  readonly wrap: Wrap<CanSwallow<this>>;
}

/** What {@link AsyncContextDecorator.mixin} adds to a class. */
export interface AsyncDecorating {
  readonly wrap: AsyncWrap<AsyncCanSwallow<this>>;
}

function withWrap(Base: Class, run: (manager: Enterable, body: () => unknown) => unknown): Class {
  if (typeof Base !== 'function') throw wrongArgument('mixin', 'the argument', 'a class', Base);
  return class extends Base {
    get wrap(): unknown {
      return wrapWith((body) => run(this as object as Enterable, body));
    }
  };
}

/** A base class for a reusable manager that can also wrap functions and decorate methods. */
export abstract class ContextDecorator {
  /** Returns a subclass of `Base` that has `wrap`, for a manager that already has a base class. */
  static mixin<B extends Class>(Base: B): B & Class<Decorating> {
    return withWrap(Base, withContext) as B & Class<Decorating>;
  }

  abstract __enter__(): unknown;
  abstract __exit__(...outcome: ExitArguments): Immediate;

  /** `manager.wrap(fn)` or `@manager.wrap`: every call runs inside this manager. */
  get wrap(): Wrap<CanSwallow<this>> {
    return wrapWith((body) => withContext(this as Enterable, body));
  }
}

/** {@link ContextDecorator} for an async manager. */
export abstract class AsyncContextDecorator {
  /** Returns a subclass of `Base` that has `wrap`, for a manager that already has a base class. */
  static mixin<B extends Class>(Base: B): B & Class<AsyncDecorating> {
    return withWrap(Base, withAsyncContext) as B & Class<AsyncDecorating>;
  }

  abstract __aenter__(): PromiseLike<unknown>;
  abstract __aexit__(...outcome: ExitArguments): PromiseLike<unknown>;

  /** `manager.wrap(fn)` or `@manager.wrap`: every call runs inside this manager. */
  get wrap(): AsyncWrap<AsyncCanSwallow<this>> {
    return wrapWith((body) => withAsyncContext(this as AsyncEnterable, body));
  }
}
