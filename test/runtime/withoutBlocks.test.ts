import {
  AsyncContextDecorator,
  asyncDisposable,
  ContextDecorator,
  disposable,
  suppress,
  withAsyncContext,
  withContext,
  type ErrorType,
} from 'ts-with';
import ts from 'typescript';
import { asyncRecorder, raise, recorder, tick } from './support';

let log: string[];
beforeEach(() => void (log = []));

describe('the function form', () => {
  test('returns the result, or undefined for a swallowed error', async () => {
    expect(withContext(recorder(log, 'a'), (name) => name + '!')).toBe('a!');
    expect(withContext(suppress(Error), () => raise(new Error()))).toBeUndefined();
    expect(await withAsyncContext(asyncRecorder(log, 'b'), (name) => name + '!')).toBe('b!');
  });

  test('stays inside until a returned promise settles', async () => {
    const result = withContext(recorder(log, 'a'), () =>
      tick().then(() => raise(new RangeError('x'))),
    );
    expect(log).toEqual(['enter a']);
    await expect(result).rejects.toThrow('x');
    expect(log).toEqual(['enter a', 'exit a with RangeError']);
  });

  test('does not await what a synchronous manager binds', async () => {
    const promise = Promise.resolve();
    const manager = { __enter__: () => promise, __exit__() {} };
    expect(await withAsyncContext(manager, (value) => value === promise)).toBe(true);
  });

  test('enters nothing without a body', () => {
    expect(() => withContext(recorder(log, 'a'), undefined as any)).toThrow('Expected a function');
    expect(log).toEqual([]);
  });
});

test('using holds a manager, which sees a normal exit even after a throw', async () => {
  expect(() => {
    using held = disposable(recorder(log, 'a', () => true));
    raise(new Error(held.value));
  }).toThrow('a');
  {
    await using held = await asyncDisposable(asyncRecorder(log, 'b'));
    log.push(held.value);
  }
  expect(log).toEqual(['enter a', 'exit a', 'enter b', 'b', 'exit b']);
});

describe('wrap', () => {
  class Traced extends ContextDecorator {
    __enter__() {
      log.push('enter');
    }
    __exit__(type: ErrorType | null) {
      log.push('exit');
      return type === RangeError;
    }
  }

  class SlowTraced extends AsyncContextDecorator {
    async __aenter__() {
      await tick();
      log.push('enter');
    }
    async __aexit__() {
      await tick();
      log.push('exit');
    }
  }

  test('keeps this, arguments, result, name and length, and enters for each call', () => {
    const owner = {
      base: 1,
      add: new Traced().wrap(function add(this: { base: number }, n: number) {
        return this.base + n;
      }),
    };
    expect(log).toEqual([]);
    expect([owner.add(2), owner.add(3), owner.add.name, owner.add.length]).toEqual([
      3,
      4,
      'add',
      1,
    ]);
    expect(log).toEqual(['enter', 'exit', 'enter', 'exit']);
  });

  test('lets the manager swallow an error or pass it on', () => {
    const wrapped = new Traced().wrap(raise);
    expect(wrapped(new RangeError())).toBeUndefined();
    expect(() => wrapped(new Error('kept'))).toThrow('kept');
  });

  test.each([new Traced(), new SlowTraced()])(
    'keeps an async call inside %p',
    async (manager: any) => {
      const wrapped = manager.wrap(() => tick().then(() => log.push('body')));
      expect(await wrapped()).toBe(2);
      expect(log).toEqual(['enter', 'body', 'exit']);
    },
  );

  test('works as the callback of map, and refuses what is not a function', () => {
    const { wrap } = new Traced();
    expect([() => 1].map(wrap as any).map((fn: any) => fn())).toEqual([1]);
    expect(() => wrap(undefined as any)).toThrow('Expected a function');
  });

  test('comes as a mixin, which leaves the base class alone', async () => {
    class Named {
      readonly #name: string;
      constructor(name: string) {
        this.#name = name;
      }
      note(what: string) {
        log.push(`${what} ${this.#name}`);
      }
    }
    class Sync extends ContextDecorator.mixin(Named) {
      __enter__ = () => this.note('enter');
      __exit__ = () => this.note('exit');
    }
    class Async extends AsyncContextDecorator.mixin(Named) {
      __aenter__ = async () => this.note('enter');
      __aexit__ = async () => this.note('exit');
    }
    expect(await new Async('a').wrap(new Sync('b').wrap(() => 1))()).toBe(1);
    expect(log).toEqual(['enter a', 'enter b', 'exit b', 'exit a']);
    expect('wrap' in new Named('c')).toBe(false);
  });

  test.each([false, true])(
    'decorates methods (experimentalDecorators: %p)',
    async (experimentalDecorators) => {
      const source = `
      class Counter {
        start = 1;
        @traced.wrap add(n) { log.push('add'); return this.start + n; }
        @slow.wrap static async make() { log.push('make'); return new this(); }
      }`;
      const compilerOptions = { target: ts.ScriptTarget.ES2022, experimentalDecorators };
      const { outputText } = ts.transpileModule(source, { compilerOptions });
      const define = new Function('traced', 'slow', 'log', `${outputText}; return Counter;`);
      const counter = await define(new Traced(), new SlowTraced(), log).make();
      expect(counter.add(2)).toBe(3);
      expect(log).toEqual(['enter', 'make', 'exit', 'enter', 'add', 'exit']);
    },
  );
});

test('a disposable exits once, however often it is disposed', async () => {
  const log = [];
  const [sync, later] = [disposable(recorder(log, 'a')), await asyncDisposable(recorder(log, 'b'))];
  for (const _ of [1, 2]) {
    sync[Symbol.dispose]();
    await later[Symbol.asyncDispose]();
  }
  expect(log).toEqual(['enter a', 'enter b', 'exit a', 'exit b']);
});

test('the body is given a disposable itself', async () => {
  const [sync, later] = [{ [Symbol.dispose]() {} }, { async [Symbol.asyncDispose]() {} }];
  expect(withContext(sync, (value) => value)).toBe(sync);
  expect(await withAsyncContext(sync, (value) => value)).toBe(sync);
  expect(await withAsyncContext(later, (value) => value)).toBe(later);
});
