import { chain } from '../protocol/carried/chain.js';
import {
  checkedFunction,
  isAsyncContextManager,
  isContextManager,
  isFunction,
} from '../protocol/guards.js';
import type {
  AsyncEnterable,
  AsyncEntered,
  Enterable,
  Entered,
  ErrorType,
  ExitArguments,
  Immediate,
} from '../protocol/types.js';
import { fail, leave, stepsOf, syncExit, type Exit } from '../protocol/steps.js';

/** What the two stacks share: everything that registers a synchronous exit. */
export abstract class BaseExitStack {
  protected exits: Exit[] = [];

  /** Enters `manager`, registers its exit, and returns what `as` would bind. */
  enterContext<M extends Enterable>(manager: M): Entered<M> {
    const [enter, exit] = stepsOf(manager);
    const value = enter();
    this.exits.push(exit);
    return value as Entered<M>;
  }

  /** Registers a manager's exit without entering it, or a function that acts as `__exit__`. */
  push<X extends Enterable | ((...outcome: ExitArguments) => Immediate)>(exit: X): X {
    this.exits.push(
      isFunction(exit) && !isContextManager(exit) ? syncExit(exit) : stepsOf(exit)[1],
    );
    return exit;
  }

  /** Registers `fn(...args)`. It sees no error and cannot swallow one. */
  callback<Args extends unknown[], R>(
    fn: (...args: Args) => R,
    ...args: Args
  ): (...args: Args) => R {
    checkedFunction(fn);
    this.exits.push(() => void fn(...args));
    return fn;
  }

  /** Moves every registered exit to a new stack, without running any. */
  popAll(): this {
    const heir = new (this.constructor as new () => this)();
    heir.exits = this.exits.splice(0);
    return heir;
  }
}

/**
 * Any number of managers, left in reverse order exactly as nested blocks would be. Write
 * `new ExitStack<boolean>()` to tell the checker that one of them may swallow.
 */
export class ExitStack<Swallows extends boolean | void = void> extends BaseExitStack {
  __enter__(): this {
    return this;
  }

  __exit__(...outcome: ExitArguments): Swallows;
  __exit__(type: ErrorType | null, error: unknown): boolean | void {
    let failed = !!type;
    let current = error;
    for (let exit; (exit = this.exits.pop());) {
      try {
        (failed ? fail : leave)(exit, current);
        failed = false;
      } catch (next) {
        failed = true;
        current = next;
      }
    }
    return conclude(type, error, failed, current);
  }

  /** Runs the registered exits now, as after a block that did not throw. */
  close(): void {
    this.__exit__(null, null, null);
  }
}

/** {@link ExitStack} for `async with`. It holds synchronous and async managers alike. */
export class AsyncExitStack<Swallows extends boolean | void = void> extends BaseExitStack {
  /** Enters `manager` as `async with` does, registers its exit, and resolves to the bound value. */
  async enterAsyncContext<M extends AsyncEnterable>(manager: M): Promise<Awaited<AsyncEntered<M>>> {
    const [enter, exit, awaited] = stepsOf(manager, true);
    const value = awaited ? await enter() : enter();
    this.exits.push(exit);
    return value as Awaited<AsyncEntered<M>>;
  }

  /** Registers a manager's exit without entering it, or a function that acts as `__aexit__`. */
  pushAsyncExit<X extends AsyncEnterable | ((...outcome: ExitArguments) => unknown)>(exit: X): X {
    this.exits.push(
      isFunction(exit) && !isContextManager(exit) && !isAsyncContextManager(exit)
        ? exit
        : stepsOf(exit, true)[1],
    );
    return exit;
  }

  /** Registers `await fn(...args)`. It sees no error and cannot swallow one. */
  pushAsyncCallback<Args extends unknown[], R>(
    fn: (...args: Args) => R,
    ...args: Args
  ): (...args: Args) => R {
    checkedFunction(fn);
    this.exits.push(async () => void (await fn(...args)));
    return fn;
  }

  async __aenter__(): Promise<this> {
    return this;
  }

  __aexit__(...outcome: ExitArguments): Promise<Swallows>;
  async __aexit__(type: ErrorType | null, error: unknown): Promise<boolean | void> {
    let failed = !!type;
    let current = error;
    for (let exit; (exit = this.exits.pop());) {
      try {
        await (failed ? fail : leave)(exit, current);
        failed = false;
      } catch (next) {
        failed = true;
        current = next;
      }
    }
    return conclude(type, error, failed, current);
  }

  /** Runs the registered exits now, as after a block that did not throw. */
  async aclose(): Promise<void> {
    await this.__aexit__(null, null, null);
  }
}

/** The stack's own answer, once the exits have turned the body's `error` into `current` or nothing. */
const conclude = (
  type: ErrorType | null,
  error: unknown,
  failed: boolean,
  current: unknown,
): boolean => {
  if (!failed) return !!type;
  if (type && Object.is(current, error)) return false;
  // The exits have chained all that belongs together; `error` may have been swallowed on the way.
  throw type ? chain(current, error, true) : current;
};
