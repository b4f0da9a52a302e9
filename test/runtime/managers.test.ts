import {
  AbstractAsyncContextManager,
  AbstractContextManager,
  isAsyncContextManager,
  isContextManager,
  locked,
  nullcontext,
  released,
  suppress,
  transaction,
} from 'ts-with';
import { asyncRecorder, raise, recorder, rejectionOf, thrownBy, tick } from './support';

let log: string[];
beforeEach(() => void (log = []));

const step = (name: string) => () => void log.push(name);
const slowStep = (name: string) => () => tick().then(step(name));

describe('suppress', () => {
  const under = (manager: ReturnType<typeof suppress>, error: unknown) => () => {
    with (manager) raise(error);
  };

  test('swallows the listed classes and their subclasses only', () => {
    const manager = suppress(RangeError, SyntaxError);
    expect(under(manager, new SyntaxError())).not.toThrow();
    expect(under(manager, new (class extends RangeError {})())).not.toThrow();
    for (const other of [new Error(), undefined, NaN, 'RangeError']) {
      expect(thrownBy(under(manager, other))).toBe(other);
    }
    expect(under(suppress(), new Error('kept'))).toThrow('kept');
  });

  test('is reentrant', () => {
    const manager = suppress(RangeError);
    with (manager) {
      with (manager) raise(new RangeError());
      log.push('resumed');
      raise(new RangeError());
    }
    expect(log).toEqual(['resumed']);
  });

  test('takes matching members out of an AggregateError', () => {
    const manager = suppress(RangeError);
    const [match, other] = [new RangeError(), new SyntaxError()];
    const group = (...errors: unknown[]) => new AggregateError(errors, 'group');
    expect(under(manager, group(match, group(match)))).not.toThrow();
    for (const untouched of [group(), group(other, undefined)]) {
      expect(thrownBy(under(manager, untouched))).toBe(untouched);
    }
    const rest = thrownBy(under(manager, group(match, group(other, match))));
    expect(rest.message).toBe('group');
    expect(rest.errors.map((inner) => inner.errors)).toEqual([[other]]);
  });

  test('refuses at once what is not a class', () => {
    expect(() => suppress('ENOENT' as any)).toThrow('Expected a function, got string');
  });
});

test('nullcontext binds its value in both statements, and never swallows', async () => {
  with (nullcontext() as value) expect(value).toBeUndefined();
  with (nullcontext(1) as value) expect(value).toBe(1);
  async with (nullcontext(2) as value) expect(value).toBe(2);
  expect(() => {
    with (nullcontext()) raise(new Error('body'));
  }).toThrow('body');
});

describe('locked and released', () => {
  test('undo their step after an error', () => {
    const lock = { acquire: step('acquire'), release: step('release') };
    expect(() => {
      with (locked(lock) as bound, released(bound)) raise(new Error('body'));
    }).toThrow('body');
    expect(log).toEqual(['acquire', 'release', 'acquire', 'release']);
  });

  test('await an async lock', async () => {
    const lock = { acquire: slowStep('acquire'), release: slowStep('release') };
    async with (locked(lock), released(lock)) log.push('body');
    expect(log).toEqual(['acquire', 'release', 'body', 'acquire', 'release']);
  });

  test('an async lock in a plain block is refused, and is not left held', async () => {
    const lock: any = { acquire: slowStep('acquire'), release: step('release') };
    expect(() => {
      with (locked(lock)) log.push('body');
    }).toThrow('async with');
    await tick();
    expect(log).toEqual(['acquire', 'release']);
  });

  test('a lock that released cannot get back is freed by its next holder alone', () => {
    let busy = false;
    const lock = {
      acquire: () => (busy ? raise(new Error('busy')) : step('acquire')()),
      release: step('release'),
    };
    with (locked(lock)) {
      with (suppress(Error), released(lock)) busy = true;
      busy = false;
      with (locked(lock)) log.push('other');
    }
    expect(log).toEqual(['acquire', 'release', 'acquire', 'other', 'release']);
  });

  test('refuse what is not a lock', () => {
    expect(() => locked({ acquire() {} } as any)).toThrow('acquire and release');
    expect(() => released(null as any)).toThrow('acquire and release');
  });
});

describe('transaction', () => {
  const db = { begin: step('begin'), commit: step('commit'), rollback: step('rollback') };

  test('commits once after falling through, continue, break and return', () => {
    (() => {
      for (const how of ['fall', 'continue', 'break']) {
        with (transaction(db)) {
          if (how === 'continue') continue;
          if (how === 'break') break;
        }
      }
      with (transaction(db)) return;
    })();
    expect(log).toEqual(Array(4).fill(['begin', 'commit']).flat());
  });

  test('rolls back for a thrown undefined, which propagates', () => {
    const error = thrownBy(() => {
      with (transaction(db)) raise(undefined);
    });
    expect([error, log]).toEqual([undefined, ['begin', 'rollback']]);
  });

  test('does nothing more after a commit that throws', () => {
    expect(() => {
      with (transaction({ ...db, commit: () => raise(new Error('commit')) })) {}
    }).toThrow('commit');
    expect(log).toEqual(['begin']);
  });

  test('awaits an async database, which need not have begin', async () => {
    const slow = { commit: slowStep('commit'), rollback: slowStep('rollback') };
    async with (transaction(slow) as bound) expect(bound).toBe(slow);
    const error = await rejectionOf(async () => {
      async with (transaction(slow)) raise('body');
    });
    expect([error, log]).toEqual(['body', ['commit', 'rollback']]);
  });

  test.each([
    { isolationLevel: 'serializable; DROP TABLE users' },
    { isolationLevel: ['serializable'] },
    { isolation: 'serializable' },
    'serializable',
  ])('refuses %j as options', (options) => {
    expect(() => transaction(db as any, options as any)).toThrow('read committed');
  });

  test('refuses options that it cannot pass on', () => {
    expect(() => transaction(db as any, { readOnly: true })).toThrow('known database');
  });

  test('refuses an object that cannot roll back', () => {
    expect(() => transaction({ commit() {} } as any)).toThrow('commit and rollback');
  });
});

test('the abstract classes bind the manager itself, and need an exit method', async () => {
  class Sync extends AbstractContextManager {
    __exit__() {}
  }
  class Async extends AbstractAsyncContextManager {
    async __aexit__() {}
  }
  const [sync, slow] = [new Sync(), new Async()];
  async with (sync as a, slow as b) expect([a === sync, b === slow]).toEqual([true, true]);
  const incomplete = new (AbstractContextManager as any)();
  expect(() => {
    with (incomplete) {}
  }).toThrow(TypeError);
});

test.each([
  [recorder([], 'a'), true, false],
  [asyncRecorder([], 'a'), false, true],
  [nullcontext(), true, true],
  [{ __enter__() {}, __exit__: null, __aexit__() {} }, false, false],
  [{ [Symbol.dispose]() {} }, false, false],
  [null, false, false],
  ['text', false, false],
])('the type guards look for both methods (%#)', (value, sync, async) => {
  expect([isContextManager(value), isAsyncContextManager(value)]).toEqual([sync, async]);
});
