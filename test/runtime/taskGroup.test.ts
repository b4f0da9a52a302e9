import { setTimeout as sleep } from 'node:timers/promises';
import { suppress, taskGroup, type TaskGroup } from 'ts-with';
import { raise, rejectionOf, tick } from './support';

let log: unknown[];
beforeEach(() => void (log = []));

const run = async (body: (group: TaskGroup) => unknown) => {
  async with (taskGroup() as group) await body(group);
};

/** Waits until it is aborted, and takes its time to clean up. */
const patient = (signal: AbortSignal) =>
  sleep(1e6, 0, { signal }).finally(() => tick().then(() => log.push('cleaned up')));

test('the block ends when all its tasks have, and those that they start', async () => {
  const held: { group?: TaskGroup } = {};
  async with (taskGroup() as held.group) {
    const { start } = held.group;
    expect(await start(() => 1)).toBe(1);
    void start(() =>
      tick().then(() => void start(() => tick().then(() => log.push('grandchild')))),
    );
  }
  expect([log, held.group.signal.aborted]).toEqual([['grandchild'], false]);
  expect(() => held.group!.start(() => log.push('late'))).toThrow('has ended');
});

describe.each([new Error('first'), 'text', undefined])(
  'a thrown %p aborts the rest, and is thrown as it is',
  (error) => {
    test.each<[string, (group: TaskGroup) => unknown]>([
      ['from the body', () => raise(error)],
      ['from a task', ({ start }) => void start(() => tick().then(() => raise(error)))],
      ['from a task that throws at once', ({ start }) => void start(() => raise(error))],
      ['from a task that the body awaits', ({ start }) => start(() => raise(error))],
      [
        'from a task whose error the body catches',
        ({ start }) => start(() => raise(error)).catch(() => {}),
      ],
      [
        'while the body waits on the signal',
        ({ start, signal }) => (void start(() => raise(error)), sleep(1e6, 0, { signal })),
      ],
    ])('%s', async (_name, body) => {
      const thrown = await rejectionOf(() =>
        run((group) => {
          void group.start(patient);
          void group.start((signal) =>
            tick()
              .then(tick)
              .then(() => signal.throwIfAborted()),
          );
          return body(group);
        }),
      );
      expect(thrown).toBe(error);
      expect(log).toEqual(['cleaned up']);
      expect(Object(error)).not.toHaveProperty('cause');
    });
  },
);

test('several errors are all kept, in the order that they came', async () => {
  const [task, body, cleanUp] = [
    new RangeError('task'),
    new Error('body'),
    new RangeError('clean-up'),
  ];
  const failing = async ({ start, signal }: TaskGroup) => {
    void start((signal) => patient(signal).catch(() => raise(cleanUp)));
    await start(() => raise(task)).catch(() => log.push(signal.reason));
    throw body;
  };
  expect((await rejectionOf(() => run(failing))).errors).toEqual([task, body, cleanUp]);
  expect(log[0]).toBe(task);

  const rest = await rejectionOf(async () => {
    with (suppress(RangeError)) await run(failing);
  });
  expect(rest.errors).toEqual([body]);
});

test("a task's own abort is a failure", async () => {
  const error = await rejectionOf(() =>
    run(({ start }) => void start(() => patient(AbortSignal.abort()))),
  );
  expect(error.name).toBe('AbortError');
});
