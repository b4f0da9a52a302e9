// The ways in which a function can treat its callback. Real libraries are in `databases`.
import { AsyncLocalStorage } from 'node:async_hooks';
import { scoped } from 'ts-with';
import { causes, raise, rejectionOf, tick } from './support';

let log: unknown[];
beforeEach(() => void (log = []));

const failure = () => raise(new Error('body'));
const run = async (call, body: () => unknown = () => {}) => {
  async with (scoped(call) as value) {
    log.push(value);
    await body();
  }
};

test('runs the block inside the function, and ends after it', async () => {
  const service = {
    name: 'service',
    async use(greeting: string, body: (text: string) => Promise<void>) {
      log.push('before');
      await body(`${greeting} ${this.name}`);
      await tick();
      log.push('after');
    },
  };
  const manager = scoped(service, 'use', 'hello');
  expect(log).toEqual([]);
  for (const _ of [1, 2]) async with (manager as text) log.push(text.toUpperCase());
  expect(log).toEqual(Array(2).fill(['before', 'HELLO SERVICE', 'after']).flat());
});

test.each([new Error('body'), undefined])(
  'the function sees a thrown %p, and cannot swallow it',
  async (error) => {
    const swallowing = (body) => body('in').catch((seen) => log.push(seen));
    expect(await rejectionOf(() => run(swallowing, () => raise(error)))).toBe(error);
    expect(log).toStrictEqual(['in', error]);
  },
);

test("an error that replaces the block's has that as its cause", async () => {
  const replacing = (body) => body().catch(() => raise(new Error('replaced')));
  expect(causes(await rejectionOf(() => run(replacing, failure)))).toEqual(['replaced', 'body']);
});

test.each([
  ['throws', () => raise(new Error('busy')), 'busy'],
  ['rejects', () => tick().then(() => raise(new Error('busy'))), 'busy'],
  ['never calls back', () => tick(), 'call its callback'],
  ['gives no promise', (body) => void setImmediate(body), 'wait for it'],
  ['is synchronous', (body) => body(), 'wait for it'],
  ['does not wait', async (body) => void body(), 'wait for it'],
  ['only sets an async context', (body) => new AsyncLocalStorage().run(1, body), 'wait for it'],
])('the block does not run if the function %s', async (_name, call, message) => {
  await expect(run(call)).rejects.toThrow(message);
  await tick();
  expect(log).toEqual([]);
});

test('a callback that comes after the refusal is not kept waiting', async () => {
  let late;
  await rejectionOf(() => run(async (body) => void (late = body)));
  await expect(late()).resolves.toBeUndefined();
});

test.each([
  ['with an error', () => raise(new Error('timeout')), ['timeout']],
  ['without one', () => {}, [expect.stringContaining('wait for it')]],
])('the block throws if the function gives up on it %s', async (_name, giveUp, messages) => {
  const impatient = (body) => Promise.race([body(), tick().then(giveUp)]);
  expect(causes(await rejectionOf(() => run(impatient, () => tick().then(tick))))).toEqual(
    messages,
  );
});

test('the block runs once, and throws, if the function calls back twice', async () => {
  const retrying = (body) => body(1).catch(() => body(2));
  expect(causes(await rejectionOf(() => run(retrying, failure)))).toEqual([
    expect.stringContaining('once'),
    'body',
  ]);
  await expect(run((body) => body(3).then(() => body(4)))).rejects.toThrow('once');
  expect(log).toEqual([1, 3]);
});

test('refuses what is no function, and a second block at once', async () => {
  expect(() => (scoped as any)({}, 'missing')).toThrow('Expected a function');
  const manager = scoped(async (body) => await body());
  const error = await rejectionOf(async () => {
    async with (manager, manager) log.push('body');
  });
  expect([error.message, log]).toEqual([expect.stringContaining('in use'), []]);
});
