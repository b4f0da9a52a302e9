// Ejected code against the statement. Programs that do not yield are in expansion/model.test.ts.
import '../../../support/shortStacks';
import fc from 'fast-check';
import * as runtime from 'ts-with';
import { enter, enterAsync } from 'ts-with/blocks';
import { evaluateEjected } from '../../../support/ejected';
import { evaluate } from '../../../support/programs';
import { prepare, print, programsWith, world } from '../../../support/randomPrograms';

const YIELDS = [
  'yield',
  'yield',
  'yield',
  'for (;;) yield',
  'while (true) { yield; break }',
  'try { yield } finally { log(0) }',
  'try { yield } finally { break }',
  'try { return } finally { yield }',
  'try { yield } catch { log(1) }',
  'inner: { for (;;) { yield; break inner } }',
  'switch (log(2)) { case 3: break; default: yield; continue }',
];

/** Takes `count` values from a generator, and then ends it in that way. */
async function drive(start, count: number, ending: string) {
  const { events, log, make, chain } = world();
  const abandons = (item) =>
    Object.assign(make(item), { [Symbol.for('tsWith.abandon')]: () => log(`abandon ${item.id}`) });
  const generator = start(log, abandons, chain);
  try {
    for (let i = 0; i < count; i++) log(await generator.next());
    log(await generator[ending](new Error('from outside')));
    log(await generator.return());
  } catch (error) {
    log(`threw ${chain(error)}`);
  }
  return JSON.stringify(events);
}

test('a generator that is ended early tells the same managers', async () => {
  const numRuns = Number(process.env.MODEL_RUNS ?? 40);
  const sources = fc.sample(programsWith(...YIELDS), { seed: 343, numRuns }).map((body) => {
    const items = [{ protocol: 'async', enter: 'ok', exit: 'ok' }];
    const block = { kind: 'with', form: 'brace', async: true, items, body };
    const program = prepare([{ kind: 'loop', body: [block] }], true);
    return `async function* (log, make, chain) {\n${print(program, '  ')}\n}`;
  });
  const [statements, ejected] = [evaluate, evaluateEjected].map((run) =>
    run(`return [${sources.join(',\n')}]`),
  );
  let abandoned = 0;
  for (const [index, source] of sources.entries()) {
    for (const count of [1, 2, 3]) {
      for (const ending of ['return', 'throw']) {
        const events = await drive(statements[index], count, ending);
        expect([source, await drive(ejected[index], count, ending)]).toEqual([source, events]);
        abandoned += Number(events.includes('abandon'));
      }
    }
  }
  expect(abandoned).toBeGreaterThan(numRuns / 4);
});

test.each([
  ['return yield 1;', ['next', 'next'], false],
  ['return yield 1;', ['next', 'return'], true],
  ['try { return fail(); } catch {} yield 1;', ['next', 'return'], true],
  ['try { return yield 1; } catch {} yield 2;', ['next', 'next'], false],
  ['try { return yield 1; } catch {} yield 2;', ['next', 'throw', 'return'], true],
  ['yield 1;\n// @ts-expect-error\nif (m) return 1;', ['next', 'next'], false],
])('in %j, the calls %j abandon the block: %p', async (body, calls, isAbandoned) => {
  for (const run of [evaluate, evaluateEjected]) {
    const abandon = jest.fn();
    const m = { __aenter__() {}, __aexit__() {}, [Symbol.for('tsWith.abandon')]: abandon };
    const fail = () => {
      throw new Error();
    };
    const generator = run(`return async function* () { async with (m) {\n${body}\n} }`, {
      m,
      fail,
    })();
    let step;
    for (const call of calls) step = await generator[call](7);
    expect([step.done, abandon.mock.calls.length]).toEqual([true, Number(isAbandoned)]);
    if (body.includes('return yield')) expect(step.value).toBe(7);
  }
});

test.each([
  ['a target that has the name of its manager', 'const x = 1; with (m(x + 1) as x) return x', 2],
  ['a body that shadows its target', 'with (m(1) as x) { const x = 2; return x }', 2],
  ['var and functions', 'with (m(1) as x) { var v = f(); function f() { return x } } return v', 1],
  ['a label', 'out: with (m(1)) { break out; return 1 } return 2', 2],
  ['an else after it', 'if (false) with (m(1)) return 1; else return 2', 2],
  ['an else inside it', 'if (true) with (m(1)) if (false) return 1; else return 2', 2],
  ['a case', 'switch (1) { case 1: with (m(1) as x) {} case 2: with (m(2) as x) return x }', 2],
  [
    'members',
    'const o = {}\nwith (m([1]) as [o.a], m({ b: 2 }) as { b: o.b }) { {} }\nreturn o',
    { a: 1, b: 2 },
  ],
  ['a body that could continue a line', 'let n\nwith (m(1) as x) {\n[n] = [x]\n}\nreturn n', 1],
  [
    'the names that it would take',
    'const enter = 1, error = 2, xBlock = 3, rethrowUnless = 4; with (m(5) as x) return [enter, error, xBlock, rethrowUnless, x]',
    [1, 2, 3, 4, 5],
  ],
  [
    'a template of several lines',
    'with (m(1), m(2) as x) {\n  return `a\n  ${x}\n b` + "\\\n  c"\n}',
    'a\n  2\n b  c',
  ],
  [
    'a switch in a loop, which swallows or rethrows',
    `let n = 1; const log = [], quiet = (is) => ({ __enter__() {}, __exit__: () => is })
    try { for (const is of [n, !n]) { with (quiet(is)) if (n) throw 7; log.push(is) } } catch (e) { log.push(e) }
    return log`,
    [1, 7],
  ],
  ['a block in a head', 'with (m((() => { with (m(1) as y) return y })()) as x) return x', 1],
  [
    'a block in a target',
    'with (m([]) as [x = (() => { with (m(1) as y) return y })()]) { // one\nreturn x }',
    1,
  ],
  [
    'a promise from a sync manager',
    'return (async () => { async with (m(Promise.resolve()) as x) return typeof x.then })()',
    'function',
  ],
])('%s', async (_name, source, result) => {
  const scope = { m: (value) => ({ __enter__: () => value, __exit__() {} }) };
  expect(await evaluateEjected(source, scope)).toEqual(result);
});

test.each([
  ['return', true],
  ['next', false],
])(
  "after its generator's %s(), whether a task group has stopped its tasks is %s",
  async (ending, result) => {
    const source = `return async function* () {
    async with (taskGroup() as group) { group.start(task); yield }
  }`;
    let isStopped;
    const task = async (signal: AbortSignal) => {
      await new Promise(setImmediate);
      isStopped = signal.aborted;
    };
    const generator = evaluateEjected(source, { ...runtime, task })();
    await generator.next();
    await generator[ending]();
    expect(isStopped).toBe(result);
  },
);

test('a manager is left only once, however a block is used by hand', async () => {
  const __exit__ = jest.fn(() => true);
  for (const open of [enter, enterAsync] as any[]) {
    const block = await open({ __enter__() {}, __exit__ });
    await block.exit();
    await block.exit();
    expect(await block.swallows(new Error())).toBe(false);
  }
  expect(__exit__.mock.calls).toEqual(Array(2).fill([null, null, null]));
});

test('a value that is no manager is refused', async () => {
  expect(() => enter(1 as any)).toThrow('in enter(). Number is not a context manager');
  await expect(enterAsync(null as any)).rejects.toThrow('null is not a context manager');
});
