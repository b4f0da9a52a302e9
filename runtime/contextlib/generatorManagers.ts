// The managers that `contextmanager` and `asynccontextmanager` make, and the steps that they share.
import { chain } from '../protocol/carried/chain.js';
import { carry, restore, type Stay } from '../protocol/carrying.js';
import { tryThen } from '../protocol/tryThen.js';
import type { Callable, Enterable, ErrorType } from '../protocol/types.js';
import { withAsyncContext, withContext } from './withContext.js';
import { wrapWith, type AsyncWrap, type Wrap } from './wrap.js';

/** What the twins have in common. */
interface Running {
  /** The generator function. */
  readonly fn: Callable;
  readonly generator: Generator | AsyncGenerator;
  isUsed: boolean;
}

type Step = IteratorResult<unknown, unknown>;

function misuse(manager: Running, problem: string): Error {
  const maker = manager instanceof AsyncGeneratorManager ? 'asynccontextmanager' : 'contextmanager';
  const subject = manager.fn.name ? `its function ${manager.fn.name}()` : 'its unnamed function';
  return new Error(`${maker}(): ${subject} ${problem}`);
}

/** Runs the generator up to its `yield`. A function that is no generator gives no step. */
function start(manager: Running): Step | Promise<Step> | undefined {
  if (manager.isUsed) throw misuse(manager, 'makes a manager that is single-use; call it again');
  manager.isUsed = true;
  return manager.generator?.next?.();
}

function yielded(manager: Running, step: Step | undefined, needs: string): unknown {
  if (step?.done === false) return step.value;
  throw misuse(manager, step?.done ? "didn't yield; yield once, where the block is to run" : needs);
}

/** Closes a generator that yielded again, and throws `problem`. */
function closeAndThrow(manager: Running, problem: unknown): unknown {
  return tryThen<Step>(
    () => manager.generator.return(undefined),
    () => {
      throw problem;
    },
    (next) => {
      throw chain(next, problem);
    },
  );
}

function checkStopped(manager: Running, step: Step): unknown {
  return step.done
    ? false
    : closeAndThrow(manager, misuse(manager, "didn't stop; yield only once"));
}

/** Throws the body's error at the `yield`, and tells whether the generator has swallowed it. */
function throwInto(manager: Running, error: unknown): unknown {
  return tryThen<Step>(
    () => manager.generator.throw(error),
    (step) => {
      if (step.done) return true;
      const problem = misuse(
        manager,
        "didn't stop after an error was thrown into it; yield only once",
      );
      return closeAndThrow(manager, chain(problem, error));
    },
    (next) => {
      // Letting the body's error through is not a failure of the exit.
      if (Object.is(next, error)) return false;
      throw next;
    },
  );
}

/** The generator's own promise, which it resolves in the context of its `yield`. */
function firstStep(manager: Running): Promise<Step | undefined> {
  try {
    return Promise.resolve(start(manager));
  } catch (error) {
    return Promise.reject(error as Error);
  }
}

async function resume(manager: Running, type: ErrorType | null, error: unknown): Promise<unknown> {
  return type ? throwInto(manager, error) : checkStopped(manager, await manager.generator.next());
}

export class GeneratorManager {
  readonly generator: Generator;
  isUsed = false;

  constructor(
    readonly fn: Callable,
    private readonly self: unknown,
    private readonly args: unknown[],
  ) {
    this.generator = fn.apply(self, args) as Generator;
  }

  __enter__(): unknown {
    return yielded(
      this,
      start(this) as Step,
      'is of the wrong kind: it needs a function*, not async or plain',
    );
  }

  __exit__(type: ErrorType | null, error: unknown): unknown {
    return type ? throwInto(this, error) : checkStopped(this, this.generator.next());
  }

  get wrap(): Wrap<true> {
    return wrapWith((body) => {
      const fresh: unknown = new GeneratorManager(this.fn, this.self, this.args);
      return withContext(fresh as Enterable, body);
    });
  }
}

export class AsyncGeneratorManager {
  readonly generator: AsyncGenerator;
  isUsed = false;
  private readonly stay: Stay = {};
  private isInBlock = false;

  constructor(
    readonly fn: Callable,
    private readonly self: unknown,
    private readonly args: unknown[],
  ) {
    this.generator = fn.apply(self, args) as AsyncGenerator;
  }

  __aenter__(): Promise<unknown> {
    const enter = async (): Promise<unknown> => {
      const step = await carry({}, () => firstStep(this));
      return yielded(this, step, 'is of the wrong kind: it needs an async function*');
    };
    return carry(this.isUsed ? {} : this.stay, enter, {
      isInBlock: this.isInBlock,
      leave: (error) => throwInto(this, error),
    });
  }

  // A block looks this up before it enters. Code that enters by hand does so afterwards.
  get __aexit__(): AsyncGeneratorManager['exit'] {
    this.isInBlock = true;
    return Reflect.get(this, 'exit');
  }

  set __aexit__(exit: AsyncGeneratorManager['exit']) {
    this.exit = exit;
  }

  exit(type: ErrorType | null, error: unknown): Promise<unknown> {
    const leaving = resume(this, type, error);
    restore(this.stay);
    return leaving;
  }

  get wrap(): AsyncWrap<true> {
    return wrapWith((body) =>
      withAsyncContext(new AsyncGeneratorManager(this.fn, this.self, this.args), body),
    );
  }
}
