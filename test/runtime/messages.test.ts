// Each error names the function, what was wrong, and the mend.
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

test('a value that is no manager is named, with the mend', async () => {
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
