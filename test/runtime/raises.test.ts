import { readFileSync } from 'node:fs';
import { raises } from 'ts-with';
import { raise, thrownBy, tick } from './support';

const failureOf = (manager, body: () => unknown) =>
  thrownBy(() => {
    with (manager) body();
  });

test('swallows an instance of the class, and then holds it', async () => {
  const error = new (class extends RangeError {})();
  const expected = raises(RangeError);
  async with (expected as bound) {
    expect(bound).toBe(expected);
    expect(() => bound.error).toThrow('after the block');
    await tick().then(() => raise(error));
  }
  expect(expected.error).toBe(error);
});

test.each([['out of'], [/range$/g], [(error: RangeError) => error.message.length === 12]])(
  'the matcher %p takes the right error every time, and no other',
  (matcher) => {
    const manager = raises(RangeError, matcher);
    for (const _ of [1, 2]) with (manager) raise(new RangeError('out of range'));
    expect(failureOf(manager, () => raise(new RangeError('other'))).message).toMatch(
      /^raises\(\) expected the block to throw RangeError (whose|that) .*, but it threw RangeError: other$/,
    );
    expect(() => manager.error).toThrow('no error yet');
  },
);

test('text is not a pattern', () => {
  expect(failureOf(raises(Error, 'a.c'), () => raise(new Error('abc'))).name).toBe(
    'AssertionError',
  );
});

test('fails if nothing is thrown', () => {
  expect(failureOf(raises(Error), () => {})).toMatchObject({
    name: 'AssertionError',
    message: expect.stringContaining('but it threw nothing'),
  });
});

test.each([new TypeError('wrong'), 'text', undefined])(
  'fails on %p, which is the cause',
  (other) => {
    expect(failureOf(raises(RangeError), () => raise(other))).toMatchObject({
      name: 'AssertionError',
      cause: other,
    });
  },
);

test("knows the errors of Node's own functions, which Jest makes in another realm", () => {
  expect(thrownBy(() => readFileSync('no such file'))).not.toBeInstanceOf(Error);
  with (raises(Error, 'ENOENT')) readFileSync('no such file');
  expect(failureOf(raises(TypeError), () => readFileSync('no such file')).name).toBe(
    'AssertionError',
  );
});

test('refuses what is no class, no matcher, or a promise for an answer', () => {
  expect(() => raises('boom' as any)).toThrow(
    "Expected an error's class as the first argument of raises()",
  );
  expect(() => raises((() => {}) as any)).toThrow('raises(Error)');
  expect(() => raises(Error, {} as any)).toThrow('the matcher of raises()');
  expect(
    failureOf(
      raises(Error, async () => false),
      () => raise(new Error()),
    ).message,
  ).toMatch('a promise');
});

test.each<[any, unknown, string]>([
  [undefined, 5, 'RangeError, but it threw 5'],
  [
    'big',
    new RangeError('small'),
    'RangeError whose message contains "big", but it threw RangeError: small',
  ],
  [/big/, { message: 5 }, 'RangeError whose message matches /big/, but it threw Object: '],
  [
    () => false,
    Object.create(null),
    'RangeError that passes the given test, but it threw an object: ',
  ],
])('a failure says what was expected and what came (%#)', (matcher, thrown, message) => {
  const failure = thrownBy(() => {
    with (raises(RangeError, matcher)) raise(thrown);
  });
  expect(failure.message).toBe(`raises() expected the block to throw ${message}`);
  expect(failure.cause).toBe(thrown);
});
