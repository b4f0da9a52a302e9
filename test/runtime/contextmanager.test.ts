import { asynccontextmanager, contextmanager } from 'ts-with';
import { causes, raise, rejectionOf, thrownBy, tick } from './support';

type Source = (...args: any[]) => Generator<any, unknown, undefined>;

// One suite for both twins: the async one delegates to the same generators.
const twins = [
  {
    name: 'contextmanager',
    make: (source: Source): any => contextmanager(source),
    async run(manager: any, body: (value: any) => unknown = () => {}) {
      with (manager as value) {
        await body(value);
      }
    },
  },
  {
    name: 'asynccontextmanager',
    make: (source: Source): any =>
      asynccontextmanager(async function* (this: unknown, ...args: unknown[]) {
        await tick();
        return yield* source.apply(this, args);
      }),
    async run(manager: any, body: (value: any) => unknown = () => {}) {
      async with (manager as value) {
        await body(value);
      }
    },
  },
];

describe.each(twins)('$name', ({ make, run }) => {
  let log: unknown[];
  beforeEach(() => void (log = []));

  function* guarded(value?: unknown) {
    log.push('before');
    try {
      yield value;
    } finally {
      log.push('after');
    }
  }

  test('starts on entry, and runs the block at the yield', async () => {
    const manager = make(guarded)(42);
    expect(log).toEqual([]);
    await run(manager, (value) => log.push(value));
    expect(log).toEqual(['before', 42, 'after']);
  });

  test.each([new RangeError('x'), 'text', undefined, null, NaN, 0])(
    'lets a thrown %p through unchanged',
    async (error) => {
      expect(await rejectionOf(() => run(make(guarded)(), () => raise(error)))).toBe(error);
      expect(log).toEqual(['before', 'after']);
      expect(Object(error)).not.toHaveProperty('cause');
    },
  );

  test.each([new Error('x'), undefined])('swallows %p by finishing', async (error) => {
    const catching = make(function* () {
      try {
        yield;
      } catch (caught) {
        log.push(caught);
        return false;
      }
      return undefined;
    });
    await run(catching(), () => raise(error));
    expect(log).toStrictEqual([error]);
  });

  test('chains a new error to the one that it replaces', async () => {
    const translating = make(function* () {
      try {
        yield;
      } catch {
        throw new Error('new');
      }
    });
    const error = await rejectionOf(() => run(translating(), () => raise(new Error('old'))));
    expect(causes(error)).toEqual(['new', 'old']);
  });

  test('an error before the yield skips the block, and one after it propagates', async () => {
    const failing = make(function* (early: boolean) {
      if (!early) yield;
      throw new Error(early ? 'early' : 'late');
    });
    await expect(run(failing(true), () => log.push(1))).rejects.toThrow('early');
    await expect(run(failing(false), () => log.push(2))).rejects.toThrow('late');
    expect(log).toEqual([2]);
  });

  test('not yielding is an error', async () => {
    await expect(run(make(function* () {})(), () => log.push(1))).rejects.toThrow("didn't yield");
    expect(log).toEqual([]);
  });

  test('yielding twice is an error, and the finally has run', async () => {
    const twice = make(function* () {
      yield;
      yield* guarded();
      log.push('unreachable');
    });
    await expect(run(twice())).rejects.toThrow("didn't stop");
    expect(log).toEqual(['before', 'after']);
  });

  test('yielding after a throw is an error, caused by that throw', async () => {
    const stubborn = make(function* () {
      try {
        yield;
      } catch {
        yield* guarded();
      }
    });
    const error = await rejectionOf(() => run(stubborn(), () => raise(new Error('body'))));
    expect(causes(error)).toEqual([expect.stringContaining('after an error was thrown'), 'body']);
    expect(log).toEqual(['before', 'after']);
  });

  test('an error while closing a misbehaving generator keeps the diagnosis', async () => {
    const twice = make(function* () {
      try {
        yield;
        yield;
      } finally {
        raise(new Error('clean-up'));
      }
    });
    const error = await rejectionOf(() => run(twice()));
    expect(causes(error)).toEqual(['clean-up', expect.stringContaining("didn't stop")]);
  });

  test('a manager is single-use, after its block and inside it', async () => {
    const manager = make(guarded)();
    await run(manager, async () => {
      await expect(run(manager)).rejects.toThrow('single-use');
      expect(log).toEqual(['before']);
    });
    await expect(run(manager)).rejects.toThrow('single-use');
    expect(log).toEqual(['before', 'after']);
  });

  test.each([0, 1, 2])('each wrapped call gets a fresh generator (%d arguments)', async (n) => {
    const given = [['a'], 'b'].slice(0, n);
    const owner = {
      open: make(function* (this: unknown, ...args: unknown[]) {
        log.push([this === owner, ...args]);
        yield;
      }),
    };
    const manager = owner.open(...given);
    const countdown = manager.wrap(async (n: number): Promise<number> => n && countdown(n - 1));
    await countdown(1);
    await run(manager);
    expect(log).toEqual(Array(3).fill([true, ...given]));
  });
});

test('the function keeps its name and length, and errors use the name', () => {
  const empty = contextmanager(function* connect(_host: string, _port: number) {});
  expect([empty.name, empty.length]).toEqual(['connect', 2]);
  expect(() => empty('', 0).__enter__()).toThrow("connect() didn't yield");
});

test('the function keeps its own properties', () => {
  const source = Object.assign(
    function* () {
      yield;
    },
    { label: 'kept' },
  );
  expect(contextmanager(source).label).toBe('kept');
  expect(contextmanager(source)().wrap(Object.assign(() => {}, { label: 'too' }))).toHaveProperty(
    'label',
    'too',
  );
});

test('a yielded promise is bound as it is', () => {
  const promise = Promise.resolve();
  const yielding = contextmanager(function* () {
    yield promise;
  });
  with (yielding() as value) expect(value).toBe(promise);
});

test('the wrong kind of function is named', async () => {
  const loose = contextmanager as any;
  expect(thrownBy(() => loose(undefined)).message).toMatch('of contextmanager(), got undefined');
  expect(() => loose(() => 1)().__enter__()).toThrow('needs a function*');
  expect(() => loose(async function* () {})().__enter__()).toThrow('not async');
  const plain = (asynccontextmanager as any)(async () => {});
  await expect(plain().__aenter__()).rejects.toThrow('needs an async function*');
});
