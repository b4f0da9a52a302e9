// What a block does, written with real blocks.
import { evaluate } from '../../../support/programs';

let events: unknown[];
beforeEach(() => (events = []));

function manager(name: string, onExit: (...args: unknown[]) => unknown = () => {}) {
  return {
    __enter__: () => (events.push(`enter ${name}`), name),
    __exit__: (...args: unknown[]): any => (events.push(`exit ${name}`), onExit(...args)),
  };
}

function transaction(commit = () => {}) {
  return {
    __enter__() {},
    __exit__(type: unknown) {
      events.push(type === null ? 'commit' : 'rollback');
      if (type === null) commit();
    },
  };
}

function raise(error: unknown): void {
  throw error;
}

function thrownBy(action: () => unknown): any {
  try {
    action();
  } catch (error) {
    return error;
  }
  throw new Error('Nothing was thrown');
}

describe('leaving a block', () => {
  test('commits once on falling through, return, break and continue', () => {
    with (transaction()) <>
    (() => {
      with (transaction()) return;
    })();
    outer: for (const round of [1, 2]) {
      for (;;) {
        with (transaction()) {
          if (round === 1) continue outer;
          break;
        }
      }
    }
    expect(events).toEqual(['commit', 'commit', 'commit', 'commit']);
  });

  test('passes three nulls after a jump, and ignores the result', () => {
    const exit = jest.fn(() => true);
    const run = () => {
      with (manager('a', exit)) <
        return 'returned';
      >
    };
    expect(run()).toBe('returned');
    expect(exit.mock.calls).toEqual([[null, null, null]]);
  });

  const error = new RangeError('body');
  const bare = Object.create(null);
  const hostile = Object.defineProperty({}, 'constructor', { get: () => raise('getter') });
  test.each([
    ['an error', error, RangeError, error.stack],
    ['undefined', undefined, Object, null],
    ['null', null, Object, null],
    ['a number', 0, Number, null],
    ['an object with no prototype', bare, Object, null],
    ['an object whose constructor cannot be read', hostile, Object, null],
  ])('describes %s to __exit__, rolls back, and rethrows', (_name, value, type, traceback) => {
    const exit = jest.fn();
    const thrown = thrownBy(() => {
      with (manager('a', exit), transaction()) throw value;
    });
    expect(thrown === value).toBe(true);
    expect(exit.mock.calls.map(([t, v, tb]) => [t, v === value, tb])).toEqual([
      [type, true, traceback],
    ]);
    expect(events).toContain('rollback');
  });

  test('a truthy result swallows the error, and outer managers see none', () => {
    with (transaction(), manager('a', () => 'yes')) raise(error);
    expect(events).toEqual(['enter a', 'exit a', 'commit']);
  });

  test('a commit that throws is not followed by a second __exit__', () => {
    expect(() => {
      with (transaction(() => raise(error))) {}
    }).toThrow(error);
    expect(events).toEqual(['commit']);
  });

  test('a generator closed early leaves as a return does', () => {
    function* numbers() {
      with (transaction()) yield 1; // ts-with-ignore
    }
    const [first] = numbers();
    expect([first, events]).toEqual([1, ['commit']]);
  });

  test('a promise returned for an error is a TypeError that keeps the error', () => {
    const thrown = thrownBy(() => {
      with (manager('a', async () => {})) raise(error);
    });
    expect(thrown).toBeInstanceOf(TypeError);
    expect(thrown.cause).toBe(error);
  });
});

test('a pattern of members is assigned', () => {
  const o: any = {};
  const giving = (value) => ({ __enter__: () => value, __exit__() {} });
  with (giving([1, 2, 3]) as [o.a, ...o.rest], giving({ b: 4 }) as { b: o.b, c: o.c = 5 }) {}
  expect(o).toEqual({ a: 1, rest: [2, 3], b: 4, c: 5 });
});

test.each([
  [Promise.resolve(), "'await' it"],
  [() => {}, 'call it'],
])('%p is refused with the fix', (value: any, fix) => {
  expect(() => {
    with (value) {}
  }).toThrow(fix);
});

describe('an error from __exit__', () => {
  const replace = (earlier, next) =>
    thrownBy(() => {
      with (manager('a', () => raise(next))) raise(earlier);
    });

  test('propagates, with the earlier one as a cause that does not enumerate', () => {
    const [earlier, next] = [new Error('earlier'), new Error('next')];
    expect(replace(earlier, next)).toBe(next);
    expect(next.cause).toBe(earlier);
    expect(Object.keys(next)).toEqual([]);
  });

  test('keeps its own cause, and takes the earlier one behind that', () => {
    const [earlier, own] = [new Error('earlier'), new Error('own')];
    expect(replace(earlier, new Error('next', { cause: own })).cause).toBe(own);
    expect(own.cause).toBe(earlier);
    expect(replace(earlier, new Error('next', { cause: 0 })).cause).toBe(0);
  });

  test('makes no cycle', () => {
    const root = new Error('root');
    replace(root, root);
    replace(root, new Error('wraps it', { cause: root }));
    replace(new Error('wraps it', { cause: root }), root);
    replace(new Error('one', { cause: root }), new Error('other', { cause: root }));
    expect('cause' in root).toBe(false);
  });

  test('propagates even if it can carry nothing', () => {
    const loop = new Error('loop');
    loop.cause = loop;
    for (const next of [Object.freeze(new Error('frozen')), 'text', null, loop]) {
      expect(replace(new Error('earlier'), next)).toBe(next);
    }
  });
});

describe('entering a block', () => {
  test.each([
    ['no __exit__', { __enter__: () => events.push('enter') }],
    ['an __exit__ that is no function', { __enter__: () => events.push('enter'), __exit__: 1 }],
    ['no __enter__', { __exit__: () => void events.push('exit') }],
    ['half a manager that is disposable', { __enter__() {}, [Symbol.dispose]() {} }],
    ['a number', 1],
  ])('%s is a TypeError before anything runs', (_name, value: any) => {
    const thrown = thrownBy(() => {
      with (value) events.push('body');
    });
    expect(thrown).toBeInstanceOf(TypeError);
    expect(thrown.message).toContain('not a context manager');
    expect(events).toEqual([]);
  });

  test.each([null, undefined])("%s is the engine's own TypeError", (value: any) => {
    expect(() => {
      with (value) events.push('body');
    }).toThrow(new TypeError(`Cannot read properties of ${value} (reading '__enter__')`));
    expect(events).toEqual([]);
  });

  test.each(['__enter__', '__exit__'])('an error in looking up %s comes out as it is', (name) => {
    const error = new TypeError('from the getter');
    const get = jest.fn(() => raise(error));
    const value = Object.defineProperty(manager('a'), name, { get });
    const thrown = thrownBy(() => {
      with (value) events.push('body');
    });
    expect(thrown).toBe(error);
    expect([get.mock.calls.length, events]).toEqual([1, []]);
  });

  test('an async manager is told to use async with', () => {
    expect(() => {
      with ({ __aenter__() {}, __aexit__() {} } as any as _value) {}
    }).toThrow("use 'async with'");
  });

  test('if __enter__ throws, only the managers before it exit', () => {
    const failing = { ...manager('b'), __enter__: () => raise(new Error('enter')) };
    expect(() => {
      with (manager('a'), failing, manager('c')) {}
    }).toThrow('enter');
    expect(events).toEqual(['enter a', 'exit a']);
  });

  test('__exit__ is looked up before __enter__ runs, and called on its manager', () => {
    const subject = {
      __enter__() {
        this.__exit__ = () => void events.push('replacement');
      },
      __exit__() {
        events.push(this === subject);
      },
    };
    with (subject) {}
    expect(events).toEqual([true]);
  });

  test('a failed destructuring reaches __exit__', () => {
    with ({ __enter__: (): any => null, __exit__: (type) => events.push(type) > 0 } as { a })
      events.push(a);
    expect(events).toEqual([TypeError]);
  });

  test('a disposable binds itself and never swallows', () => {
    const resource = { [Symbol.dispose]: (...args) => events.push(args) };
    expect(() => {
      with (resource as bound) raise(new Error(`${bound === resource}`));
    }).toThrow('true');
    expect(events).toEqual([[]]);
  });
});

describe('names', () => {
  test("an item's expression sees the outer name, and the body may shadow the target", () => {
    const x = 'outer';
    with (manager(x + '!') as x) <
      events.push(x);
    >
    // eslint-disable-next-line @typescript-eslint/no-unused-vars -- it is shadowed
    with (manager('a') as x) {
      const x = 1;
      events.push(x);
    }
    expect(events).toEqual(['enter outer!', 'outer!', 'exit outer!', 'enter a', 1, 'exit a']);
  });

  test('a member target is assigned, and outlives the block', () => {
    const slots = { a: '', list: [''] };
    with (manager('a') as slots.a, manager('b') as slots.list[0]) {}
    expect(slots).toEqual({ a: 'a', list: ['b'] });
  });

  test('this, super and arguments keep their meaning', () => {
    class Base {
      name(..._args: unknown[]) {
        return 'base';
      }
    }
    class Derived extends Base {
      own = 'own';
      override name() {
        with (manager('a')) return [super.name(), this.own, arguments.length].join();
      }
    }
    expect((new Derived() as Base).name(1, 2)).toBe('base,own,2');
  });

  test("the user's names may look like generated ones", () => {
    const source = String.raw`const _with_mgr = 1, _with_exc = 2, \u005fwith2_exc = 3;
      with (m as _with_value) { return [_with_mgr, _with_exc, \u005fwith2_exc, _with_value] }`;
    expect(evaluate(source, { m: manager('a') })).toEqual([1, 2, 3, 'a']);
  });

  test('shadowed globals do not break it', () => {
    const source = `const Object = 0, Symbol = 0, TypeError = 0, Error = 0, undefined = 0, globalThis = 0;
      with (disposable, m) throw null;
      with (1) {}`;
    const disposable = { [Symbol.dispose]: () => events.push('dispose') };
    const m = manager('a', (type) => events.push(type));
    expect(() => evaluate(source, { m, disposable })).toThrow('not a context manager');
    expect(events).toEqual(['enter a', 'exit a', Object, 'dispose']);
  });
});

describe('async with', () => {
  const tick = () => new Promise((resolve) => setTimeout(resolve));

  test('awaits both methods, and prefers them to the sync ones', async () => {
    const both = {
      ...manager('sync'),
      __aenter__: async () => (await tick(), 'entered'),
      __aexit__: async (type) => (await tick(), events.push(type) > 0),
    };
    async with (both as value) <
      events.push(value);
      raise(new RangeError());
    >
    async with (both) {}
    expect(events).toEqual(['entered', RangeError, null]);
  });

  test('a promise of a falsy result does not swallow, and a rejection chains', async () => {
    const error = new Error('body');
    const run = async (exit) => {
      async with ({ async __aenter__() {}, __aexit__: exit }) raise(error);
    };
    await expect(run(async () => false)).rejects.toBe(error);
    await expect(run(() => Promise.reject(new Error('exit')))).rejects.toMatchObject({
      cause: error,
    });
  });

  test('takes a sync manager by the sync rules', async () => {
    const promise = Promise.resolve(1);
    async with ({ __enter__: () => promise, __exit__() {} } as value)
      events.push(value === promise);
    async with (manager('a', () => true)) raise(new Error());
    expect(events).toEqual([true, 'enter a', 'exit a']);
    const run = async () => {
      async with (manager('b', async () => true)) raise(new Error());
    };
    await expect(run()).rejects.toThrow('returned a promise');
  });

  test('takes both kinds of disposable, and prefers the async one', async () => {
    const sync = { [Symbol.dispose]: () => events.push('sync') };
    const both = {
      ...sync,
      [Symbol.asyncDispose]: async () => (await tick(), events.push('async')),
    };
    const run = async () => {
      async with (sync as a, both as b) raise(new Error(`${a === sync && b === both}`));
    };
    await expect(run()).rejects.toThrow('true');
    expect(events).toEqual(['async', 'sync']);
  });

  test('refuses a manager with no __aexit__ before entering it', async () => {
    const half: any = { __aenter__: () => events.push('enter') };
    const run = async () => {
      async with (half) {}
    };
    await expect(run()).rejects.toBeInstanceOf(TypeError);
    expect(events).toEqual([]);
  });
});
