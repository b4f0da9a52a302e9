// `scoped` and `released` on real locks.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { setImmediate as tick } from 'node:timers/promises';
import AsyncLock from 'async-lock';
import { E_TIMEOUT, Mutex, withTimeout } from 'async-mutex';
import pLimit from 'p-limit';
import { locked, released, scoped, type AsyncContextManager } from 'ts-with';
import { failure, gate, rejectsWith } from './support/helpers.js';

const [mutex, limit, lock] = [new Mutex(), pLimit(1), new AsyncLock()];
const MANAGERS: Record<string, () => AsyncContextManager> = {
  'async-mutex': () => scoped((body) => mutex.runExclusive(body)),
  'p-limit': () => scoped(limit),
  'async-lock': () => scoped((body) => lock.acquire('key', body)),
  'Web Locks': () => scoped((globalThis as any).navigator.locks, 'request', ...(['key'] as never)),
};

for (const [name, manager] of Object.entries(MANAGERS)) {
  test(`${name} holds for the whole block, and lets go after a throw`, async () => {
    const events: string[] = [];
    async function task(id: number) {
      async with (manager()) {
        events.push(`in ${id}`);
        await tick();
        events.push(`out ${id}`);
        if (id === 1) throw failure;
      }
    }
    await Promise.all([assert.rejects(task(1), failure), task(2)]);
    assert.deepEqual(events, ['in 1', 'out 1', 'in 2', 'out 2']);
  });
}

test('async-lock gives up on a block that takes too long, and the block throws', async () => {
  const impatient = new AsyncLock({ maxExecutionTime: 1 });
  await rejectsWith(async () => {
    async with (scoped((body) => impatient.acquire('key', body)))
      while (impatient.isBusy()) await tick();
  }, /execution time/);
});

test('a lock that released cannot get back is not freed under its next holder', async () => {
  const impatient = withTimeout(new Mutex(), 5);
  const [lent, finish] = [gate(), gate()];
  const other = (async () => {
    await lent;
    async with (locked(impatient)) await finish;
  })();
  await assert.rejects(async () => {
    async with (locked(impatient), released(impatient)) {
      lent.open();
      await tick();
    }
  }, E_TIMEOUT);
  assert.equal(impatient.isLocked(), true);
  finish.open();
  await other;
  assert.equal(impatient.isLocked(), false);
});
