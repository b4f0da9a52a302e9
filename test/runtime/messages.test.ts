// Each error names the function, what was wrong, and the fix.
import * as runtime from 'ts-with';
import * as node from 'ts-with/node';
import * as operators from 'ts-with/operators';
import { rejectionOf } from './support';

const loose: any = { ...runtime, ...node, ...operators };

test.each<[string, unknown[]]>([
  ['aclosing', [{}, { metod: 'close' }]],
  ['asyncDisposable', [{}]],
  ['asynccontextmanager', [5]],
  ['atomicOperation', [5]],
  ['chdir', [5]],
  ['compile', ['x', 5]],
  ['compile', [5]],
  ['contextmanager', [5]],
  ['defer', [5]],
  ['disposable', [{}]],
  ['lift', [5]],
  ['locked', [5]],
  ['opening', [5]],
  ['operators', [5]],
  ['redirectStderr', [5]],
  ['redirectStdout', [5]],
  ['released', [5]],
  ['scoped', [{}, 'missing']],
  ['setting', [5]],
  ['suppress', [undefined]],
  ['temporaryDirectory', ['prefix']],
  ['transaction', [5]],
  ['withAsyncContext', [{}]],
  ['withContext', [runtime.nullcontext(), 5]],
])('%s(...%j) names itself', async (name, args) => {
  expect((await rejectionOf(() => loose[name](...args))).message).toContain(`${name}()`);
});

const { nullcontext, withContext } = loose;

test.each<[string, () => unknown]>([
  ['a class as the argument of mixin(), got 5', () => loose.ContextDecorator.mixin(5)],
  [
    'a function as the argument of wrap(), got 5; pass the function, and do not call it',
    () =>
      loose
        .contextmanager(function* () {})()
        .wrap(5),
  ],
  ['a function as the first argument of callback()', () => new loose.ExitStack().callback(5)],
  [
    'a function as the first argument of pushAsyncCallback()',
    () => new loose.AsyncExitStack().pushAsyncCallback(5),
  ],
  ['a context manager in push()', () => new loose.ExitStack().push(5)],
  ['a context manager in pushAsyncExit()', () => new loose.AsyncExitStack().pushAsyncExit(5)],
  [
    'a context manager in enterAsyncContext()',
    () => new loose.AsyncExitStack().enterAsyncContext(5),
  ],
  ['a context manager in withContext()', () => withContext(5, String)],
  ['a function as the body of withAsyncContext()', () => loose.withAsyncContext(nullcontext(), 5)],
  ['an object as the first argument of patch(), got 5', () => loose.patch(5, {})],
  ['an object as the second argument of patch(), got null', () => loose.patch({}, null)],
  [
    'text, a regular expression or a function as the matcher of raises()',
    () => loose.raises(Error, 5),
  ],
  [
    'a number of milliseconds as delay of retrying(), got "5"',
    () => loose.retrying({ delay: '5' }),
  ],
  [
    'a function as the method "nope" of scoped(), got undefined; check its name',
    () => loose.scoped(null, 'nope'),
  ],
  ['a function as the argument of scoped()', () => loose.scoped(5)],
  [
    'an object with any of signal as the options of taskGroup(), got null',
    () => loose.taskGroup(null),
  ],
  [
    "an AbortSignal as signal of taskGroup(), got an object; pass a controller's signal",
    () => loose.taskGroup({ signal: new AbortController() }),
  ],
  [
    'up to 2147483647 milliseconds, or Infinity as the time of timeout()',
    () => loose.timeout(2 ** 31),
  ],
  [
    'an array of names as the parameters of compile()',
    () => withContext(loose.numbers, (scope) => scope.compile('x', 'x')),
  ],
])('Expected %s', async (expected, action) => {
  expect((await rejectionOf(action)).message).toContain(`Expected ${expected}`);
});

test.each([
  ['x'.repeat(50), `"${'x'.repeat(40)}"`],
  [Math.max, 'the function max'],
  [[() => {}][0], 'a function'],
  [Promise.resolve(), 'a promise'],
  [[], 'an array'],
])('a wrong argument is described in a few words (%#)', (value, words) => {
  expect(() => loose.timeout(value)).toThrow(new RegExp(`, got ${words}$`));
});

test('an unknown option is named beside those that there are', () => {
  expect(() => loose.retrying({ tries: 1 })).toThrow(
    "retrying() has no option 'tries'; it has attempts, when, delay, signal",
  );
});

test.each([
  [null, 'null is not a context manager here: it needs __enter__ and __exit__ methods'],
  [undefined, 'undefined is not a context manager here: it needs __enter__ and'],
  [Object.create(null), 'object is not a context manager here: it needs __enter__ and'],
  [{ __aenter__() {} }, 'it needs __enter__ and'],
  [{ async [Symbol.asyncDispose]() {} }, "use 'async with'"],
])('withContext says what is wrong with a value (%#)', (value, message) => {
  expect(() => withContext(value, String)).toThrow(message);
});

test.each([null, { __exit__() {} }])('withAsyncContext says what %j lacks', async (value) => {
  await expect(loose.withAsyncContext(value, String)).rejects.toThrow(
    'it needs __aenter__ and __aexit__ methods, or __enter__ and __exit__',
  );
});

test.each(['__enter__', '__exit__', '__aenter__', '__aexit__'])(
  'a disposable with a lone %s is refused, and not disposed of in its place',
  async (half) => {
    const method = jest.fn();
    const value: any = { [half]: method, [Symbol.dispose]: method, [Symbol.asyncDispose]: method };
    expect(() => {
      with (value) method();
    }).toThrow('it needs __enter__ and __exit__');
    await expect(async () => {
      async with (value) method();
    }).rejects.toThrow('it needs __aenter__ and __aexit__');
    expect(method).not.toHaveBeenCalled();
  },
);

test('a value that is no manager is named, with the fix', async () => {
  const messageOf = async (value) =>
    (await rejectionOf(() => new runtime.ExitStack().enterContext(value))).message;
  expect(await messageOf(new Date())).toMatch(
    /enterContext\(\).*Date .*needs __enter__ and __exit__/,
  );
  expect(await messageOf(Promise.resolve())).toMatch("'await' it");
  expect(await messageOf(runtime.nullcontext)).toMatch('call it');
  expect(() => loose.nested({}).__enter__()).toThrow('nested()');
});

test('a faulty generator without a name has no blank in its place', () => {
  expect(() =>
    runtime
      .contextmanager(function* () {})()
      .__enter__(),
  ).toThrow("contextmanager(): its unnamed function didn't yield; yield once");
});
