// Never run: types.test.ts checks that this compiles, in a project with only the es2020 library.
import {
  AbstractContextManager,
  AsyncContextDecorator,
  AsyncExitStack,
  asynccontextmanager,
  closing,
  ContextDecorator,
  contextmanager,
  defer,
  ExitStack,
  isContextManager,
  locked,
  nested,
  nullcontext,
  patch,
  raises,
  scoped,
  suppress,
  taskGroup,
  timeout,
  transaction,
  withAsyncContext,
  withContext,
  type ContextManager,
  type Entered,
  type Transactional,
} from 'ts-with';
import { compile, elementwise, numbers, operators, symbolic } from 'ts-with/operators';
import type { Elements } from 'ts-with/operators';

type Same<A, B> =
  (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;
declare function typeOf<A>(value: A): {
  is<B>(...mismatch: Same<A, B> extends true ? [] : [never]): void;
};

// @ts-expect-error: the helper itself can fail
typeOf<any>(1).is<number>();

export const holding = contextmanager(function* <T>(value: T, _label?: string) {
  yield [value];
});
export const catching = contextmanager(
  function* <T>(value: T) {
    yield value;
  },
  { swallows: true },
);
export const loading = asynccontextmanager(async function* <T>(value: T) {
  yield value;
});

export async function generators(): Promise<void> {
  with (holding(1 as number) as value) typeOf(value).is<number[]>();
  with (catching('' as string) as value) typeOf(value).is<string>();
  async with (loading(new Date()) as value) typeOf(value).is<Date>();
  // @ts-expect-error: parameters are kept
  holding(1, 2);
  // @ts-expect-error: an async generator needs asynccontextmanager
  contextmanager(async function* () {});
}

export class Owner {
  name = '';
  open = contextmanager(function* (this: Owner) {
    yield this.name;
  });
}
const { open } = new Owner();
// @ts-expect-error: `this` is kept
open();

export function cannotSwallow(): number {
  with (holding(1), new ExitStack(), nested(nullcontext(), () => holding(1)), closing({})) return 1;
}
// @ts-expect-error: may end without returning
export function declared(): number {
  with (catching(1)) return 1;
}
// @ts-expect-error: may end without returning
export function suppressed(): number {
  with (nested(nullcontext(), () => suppress(Error))) return 1;
}
// @ts-expect-error: may end without returning
export function stacked(): number {
  with (new ExitStack<boolean>()) return 1;
}

export async function stacks(unknown: unknown): Promise<void> {
  with (nested(nullcontext(new Date()), () => holding('' as string)) as values) {
    typeOf(values).is<[Date, string[]]>();
  }
  async with (new AsyncExitStack() as stack) {
    typeOf(stack.enterContext(nullcontext(new Date()))).is<Date>();
    typeOf(await stack.enterAsyncContext(loading(new Date()))).is<Date>();
    stack.enterContext(suppress(Error));
    if (isContextManager(unknown)) stack.enterContext(unknown);
    // @ts-expect-error: async only
    stack.enterContext(loading(1));
    // @ts-expect-error: not a manager
    stack.enterContext({});
    // @ts-expect-error: a promise would swallow every error
    stack.push(async () => {});
    // @ts-expect-error: the arguments are checked
    stack.callback((n: number) => n, '');
  }
}

export function generic<T>(manager: ContextManager<T>, stack: ExitStack): T[] {
  return [stack.enterContext(manager), withContext(manager, (value) => value)];
}

export async function adapters(): Promise<void> {
  const lock = { acquire: () => true, release() {} };
  const db = { async commit() {}, async rollback() {} };
  with (locked(lock) as bound) typeOf(bound).is<typeof lock>();
  async with (transaction(db) as bound) typeOf(bound).is<typeof db>();
  // @ts-expect-error: needs async with
  with (transaction(db)) {}
  // @ts-expect-error: needs async with
  with (locked({ async acquire() {}, release() {} })) {}
}

export async function own<D extends Transactional>(db: D, loose: any): Promise<D> {
  with (transaction(loose) as bound) typeOf(bound).is<any>();
  async with (transaction(db) as bound) return bound;
}

export async function tasks(use: (body: (day: Date) => Promise<void>) => unknown): Promise<Date> {
  async with (taskGroup() as { start }, scoped({ use }, 'use') as day) {
    typeOf(start(async (signal) => signal.aborted)).is<Promise<boolean>>();
    return day;
  }
}

typeOf(withContext(holding(1), () => new Date())).is<Date>();
typeOf(withContext(suppress(), () => new Date())).is<Date | undefined>();
typeOf(withContext(suppress(), async () => new Date())).is<Promise<Date | undefined>>();
typeOf(withAsyncContext(loading(1), async () => new Date())).is<Promise<Date>>();

class Itself extends AbstractContextManager {
  __exit__(): void {}
}
class Other extends AbstractContextManager<number> {
  override __enter__(): number {
    return 1;
  }
  __exit__(): void {}
}
declare const entered: [Entered<Itself>, Entered<Other>];
typeOf(entered).is<[Itself, number]>();

export class Quiet extends ContextDecorator.mixin(Owner) {
  __enter__(): void {}
  __exit__(): boolean {
    return this.name === '';
  }
}
class Slow extends AsyncContextDecorator {
  async __aenter__(): Promise<void> {}
  async __aexit__(): Promise<void> {}
}
const [quiet, slow] = [new Quiet(), new Slow()];
typeOf(quiet.wrap((n: number) => n)(1)).is<number | undefined>();
typeOf(slow.wrap((n: number) => n)(1)).is<Promise<number>>();
declare function same<T>(value: T): T;
typeOf(holding(1).wrap(same)(new Date())).is<Date>();

export class Decorated {
  @quiet.wrap
  @(holding(1).wrap)
  plain<T>(value: T): T {
    return value;
  }

  @slow.wrap
  async later(): Promise<void> {}

  // @ts-expect-error: it would come to return a promise
  @slow.wrap
  now(): void {}
}

typeOf(compile('x')(1)).is<number>();
typeOf(compile('x', elementwise)([1])).is<Elements>();
typeOf(compile('x', operators({ f: (text) => text }, symbolic))('t')).is<string>();
// @ts-expect-error: one argument for each parameter
compile('a + b', numbers, ['a', 'b'])(1);

export class Service {
  stop(): void {}
  run(): this {
    with (closing(this, 'stop') as self) return self;
  }
}
// @ts-expect-error: no such method
closing(new Service(), 'halt');
// @ts-expect-error: no such method
closing(new Service(), { method: 'halt', callback: true });

export async function helpers(settings: {
  readonly retries: number;
  name?: string;
}): Promise<number> {
  const expected = raises(RangeError, (error) => typeOf(error).is<RangeError>());
  with (expected) helpers.call(null, settings).catch(() => {});
  typeOf(expected.error).is<RangeError>();
  // @ts-expect-error: the wrong type
  patch(settings, { retries: '3' });
  // @ts-expect-error: no such property
  patch(settings, { retry: 3 });
  // @ts-expect-error: needs async with
  with (defer(async () => {})) {}
  async with (
    defer(async () => {}),
    defer(() => 1),
    timeout(5) as signal,
    taskGroup({ signal }) as group,
  ) {
    group.cancel();
    with (patch(settings, { retries: 0, name: 'test' }) as patched) return patched.retries;
  }
}

// @ts-expect-error: it swallows, so the end can be reached
export function swallowing(): number {
  with (raises(Error)) return 1;
}
