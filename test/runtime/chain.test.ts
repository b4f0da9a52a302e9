// The rule for cause chains, in blocks and in the runtime alike.
import '../support/shortStacks';
import { AsyncExitStack, contextmanager, ExitStack, nested, suppress, withContext } from 'ts-with';
import { causes, raise, rejectionOf, thrownBy, tick } from './support';

const throwing = (make: () => unknown) => ({ __enter__() {}, __exit__: () => raise(make()) });
const late = throwing(() => new Error('late'));

describe.each<[string, (manager: any, body: () => void) => unknown]>([
  [
    'with',
    (manager, body) => {
      with (manager) body();
    },
  ],
  [
    'async with',
    async (manager, body) => {
      async with (manager) body();
    },
  ],
  ['withContext', withContext],
  [
    'ExitStack',
    (manager, body) => {
      with (new ExitStack() as stack) {
        stack.enterContext(manager);
        body();
      }
    },
  ],
  [
    'AsyncExitStack',
    async (manager, body) => {
      async with (new AsyncExitStack() as stack) {
        stack.enterContext(manager);
        body();
      }
    },
  ],
])('%s', (_name, block) => {
  const outcome = (manager, error) => rejectionOf(() => block(manager, () => raise(error)));

  test('nothing that a class of errors shares is written to', async () => {
    const shared = new Error('shared');
    class WithMethod extends Error {}
    class WithValue extends Error {}
    WithMethod.prototype.cause = () => shared;
    WithValue.prototype.cause = shared;
    for (const Class of [WithMethod, WithValue]) {
      expect(
        await outcome(
          throwing(() => new Class()),
          new Error('body'),
        ),
      ).toBeInstanceOf(Class);
      expect(Class.prototype.cause).not.toHaveProperty('cause');
    }
  });

  test('a cause that an error keeps behind a getter is its own', async () => {
    class WithGetter extends Error {}
    const own = new Error('own');
    Object.defineProperty(WithGetter.prototype, 'cause', { get: () => own });
    const error = await outcome(
      throwing(() => new WithGetter('next')),
      new Error('body'),
    );
    expect(causes(error)).toEqual(['next', 'own', 'body']);
  });

  test('a swallowed error is not the cause of a later one', async () => {
    expect(causes(await outcome(nested(late, suppress(RangeError)), new RangeError()))).toEqual([
      'late',
    ]);
  });

  test('a manager that hands its exit to a stack can read and set the cause', async () => {
    const stack = new ExitStack();
    stack.enterContext(late);
    stack.enterContext(suppress(RangeError));
    const wrapper = {
      __enter__() {},
      __exit__(...args: [any, any, any]) {
        const error = thrownBy(() => stack.__exit__(...args));
        expect([error.cause, error.cause]).toEqual([undefined, undefined]);
        error.cause = new Error('mine');
        throw error;
      },
    };
    expect(causes(await outcome(wrapper, new RangeError()))).toEqual(['late', 'mine']);
  });

  test("an error that is thrown again has only the last block's error behind it", async () => {
    const signal = AbortSignal.abort(new Error('reason', { cause: new Error('own') }));
    const manager = { __enter__() {}, __exit__: () => signal.throwIfAborted() };
    const errors = Array.from({ length: 4000 }, (_, i) => new Error(`request ${i}`));
    for (const error of errors) await outcome(manager, error);
    expect(causes(signal.reason)).toEqual(['reason', 'own', 'request 3999']);
    expect(new Set(errors.flatMap(Reflect.ownKeys))).toEqual(new Set(['stack', 'message']));
  });

  test('a cause that the user sets over our link is kept', async () => {
    const reused = new Error('reused');
    await outcome(
      throwing(() => reused),
      new Error('first'),
    );
    reused.cause = new Error('mine');
    expect(
      causes(
        await outcome(
          throwing(() => reused),
          new Error('second'),
        ),
      ),
    ).toEqual(['reused', 'mine', 'second']);
  });

  test('an error that one block swallowed can be a cause in the next', async () => {
    const [reused, error] = [new Error('reused'), new RangeError('body')];
    await outcome(
      nested(
        throwing(() => reused),
        suppress(RangeError),
      ),
      error,
    );
    expect(
      causes(
        await outcome(
          throwing(() => reused),
          error,
        ),
      ),
    ).toEqual(['reused', 'body']);
  });

  test("the chain that a generator's own blocks made stays whole", async () => {
    const layered = contextmanager(function* () {
      with (late, throwing(() => new Error('inner'))) yield;
    });
    expect(causes(await outcome(layered(), new Error('body')))).toEqual(['late', 'inner', 'body']);
  });

  test('a misbehaving generator keeps all three errors', async () => {
    const stubborn = contextmanager(function* () {
      try {
        yield;
      } catch {
        yield;
      } finally {
        raise(new Error('clean-up'));
      }
    });
    expect(causes(await outcome(stubborn(), new Error('body')))).toEqual([
      'clean-up',
      expect.stringContaining("didn't stop"),
      'body',
    ]);
  });
});

test('tasks that throw one error at once never chain to each other, or to what was swallowed', async () => {
  const reason = new Error('reason');
  const errors = Array.from({ length: 60 }, (_, i) => new (i % 2 ? RangeError : Error)(`${i}`));
  const seen = await Promise.all(
    errors.map(async (error, i) => {
      await rejectionOf(async () => {
        async with (new AsyncExitStack() as stack) {
          stack.pushAsyncCallback(() =>
            (i % 3 ? tick() : Promise.resolve()).then(() => raise(reason)),
          );
          stack.enterContext(suppress(RangeError));
          throw error;
        }
      });
      return reason.cause;
    }),
  );
  expect(seen.filter((cause) => cause instanceof RangeError)).toEqual([]);
  expect(errors).toContain(reason.cause);
  expect(errors.filter((error) => 'cause' in error)).toEqual([]);
});
