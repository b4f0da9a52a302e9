// Every library on PostgreSQL and MariaDB, with what only a server can do to a transaction.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { setTimeout as sleep } from 'node:timers/promises';
import { aclosing, transaction } from 'ts-with';
import { LIBRARIES, observerOf, type Server } from './clients.js';
import { failure, gate, POOL_SIZE, rejectsWith, story, suite, type Opened } from './suite.js';

const SQL = {
  pg: {
    ownId: 'SELECT pg_backend_pid() AS id',
    kill: (id: number) => `SELECT pg_terminate_backend(${id})`,
    open: "SELECT pid FROM pg_stat_activity WHERE state LIKE 'idle in transaction%'",
  },
  mysql: {
    ownId: 'SELECT CONNECTION_ID() AS id',
    kill: (id: number) => `KILL ${id}`,
    open: 'SELECT trx_id FROM information_schema.innodb_trx',
  },
};

/** Numbers from 0 to 1 that depend only on `seed`. */
const seeded = (seed: number) => () => (seed = (seed * 48271) % 2147483647) / 2147483647;

for (const library of LIBRARIES) {
  const sql = SQL[library.dialect as Server];
  const ids = async (db: Opened) =>
    (await db.observe('SELECT id FROM items ORDER BY id')).map(({ id }) => id);

  async function drop(db: Opened, tx: unknown) {
    const [{ id }] = await db.query(tx, sql.ownId);
    await db.observe(sql.kill(id));
  }

  async function assertNoLeak(db: Opened) {
    // MariaDB refreshes its table of transactions every tenth of a second.
    await sleep(150);
    assert.deepEqual(await db.observe(sql.open), []);
    if (library.kind === 'single') return;
    // This ends only if the pool can give out all its connections at once.
    const full = gate();
    let held = 0;
    await Promise.all(
      Array.from({ length: POOL_SIZE }, async () => {
        async with (transaction(await db.source()) as tx) {
          await db.query(tx, 'SELECT 1');
          if (++held === POOL_SIZE) full.open();
          await full;
        }
      }),
    );
  }

  suite(library, (context) => {
    test('nothing shows before the block ends', async () => {
      const db = context();
      async with (transaction(await db.source()) as tx) {
        await db.query(tx, 'INSERT INTO items VALUES (1)');
        assert.deepEqual(await ids(db), []);
      }
      assert.deepEqual(await ids(db), [1]);
    });

    if (library.kind !== 'begun') {
      test('the isolation level is the one asked for', async () => {
        const db = context();
        const seesNewRow = async (
          id: number,
          isolationLevel: 'read committed' | 'repeatable read',
        ) => {
          async with (transaction(db.source(), { isolationLevel }) as tx) {
            await db.query(tx, 'SELECT id FROM items');
            await db.observe(`INSERT INTO items VALUES (${id})`);
            return (await db.query(tx, `SELECT id FROM items WHERE id = ${id}`)).length === 1;
          }
        };
        assert.deepEqual(
          [await seesNewRow(1, 'read committed'), await seesNewRow(2, 'repeatable read')],
          [true, false],
        );
      });
    }

    if (library.dialect === 'mysql') {
      test('throws if a deadlock that the body caught has rolled it back', async () => {
        const db = context();
        await db.observe('INSERT INTO items VALUES (1), (2)');
        async with (aclosing(await observerOf('mysql')) as { observe: rival }) {
          await rival('BEGIN');
          // The transaction that has written less is the one that the server gives up.
          await rival('INSERT INTO items VALUES (11), (12), (13), (14), (15), (16)');
          await rival('DELETE FROM items WHERE id = 2');
          await rejectsWith(async () => {
            async with (transaction(await db.source()) as tx) {
              await db.query(tx, 'INSERT INTO items VALUES (3)');
              await db.query(tx, 'DELETE FROM items WHERE id = 1');
              const waiting = rival('DELETE FROM items WHERE id = 1');
              await rejectsWith(db.query(tx, 'DELETE FROM items WHERE id = 2'), /Deadlock/);
              await waiting;
            }
          }, /^The transaction was rolled back/);
          await rival('ROLLBACK');
        }
        assert.deepEqual(await ids(db), [1, 2]);
      });
    }

    for (const then of ['ends', 'queries', 'throws', 'leaves a savepoint']) {
      test(`the connection drops, and the body then ${then}`, async () => {
        const db = await library.open();
        const error = await (async () => {
          async with (transaction(await db.source()) as tx) {
            await db.query(tx, 'INSERT INTO items VALUES (1)');
            if (then === 'leaves a savepoint')
              async with (transaction(tx) as inner) await drop(db, inner);
            else await drop(db, tx);
            await sleep(30);
            if (then === 'queries') await db.query(tx, 'SELECT 1');
            if (then === 'throws') throw failure;
          }
        })().catch((thrown) => thrown);
        assert.ok(
          error instanceof Error && (error === failure) === (then === 'throws'),
          story(error),
        );
        assert.deepEqual(await ids(db), []);
        await assertNoLeak(db);
        await db.close();
      });
    }

    if (library.kind !== 'single') {
      test('200 concurrent transfers, with failures and dropped connections, lose nothing', async () => {
        const db = context();
        await db.observe('DROP TABLE IF EXISTS accounts');
        await db.observe('CREATE TABLE accounts (id INT PRIMARY KEY, balance INT)');
        const expected = Array<number>(10).fill(1000);
        await db.observe(
          `INSERT INTO accounts VALUES ${expected.map((balance, id) => `(${id}, ${balance})`)}`,
        );

        const random = seeded(343);
        const below = (limit: number) => Math.floor(random() * limit);
        const FATES = ['throws', 'bad SQL', 'dropped halfway', 'dropped at the end', 'undone'];
        const transfers = Array.from({ length: 200 }, (_, id) => {
          // Locking the lower account first rules out deadlocks.
          const low = below(9);
          return {
            id,
            low,
            high: low + 1 + below(9 - low),
            amount: below(200) - 100,
            fate: FATES[below(15)],
          };
        });

        const outcomes = await Promise.allSettled(
          transfers.map(async ({ id, low, high, amount, fate }) => {
            async with (transaction(await db.source()) as tx) {
              const add = (handle: unknown, account: number, sum: number) =>
                db.query(
                  handle,
                  `UPDATE accounts SET balance = balance + ${sum} WHERE id = ${account}`,
                );
              await db.query(tx, `INSERT INTO items VALUES (${id})`);
              await add(tx, low, -amount);
              if (fate === 'throws') throw failure;
              if (fate === 'bad SQL') await db.query(tx, 'SELECT nothing FROM nowhere');
              if (fate === 'dropped halfway') await drop(db, tx);
              if (fate === 'undone') {
                await assert.rejects(async () => {
                  async with (transaction(tx) as inner) {
                    await add(inner, high, 1_000_000);
                    throw failure;
                  }
                }, failure);
              }
              await add(tx, high, amount);
              if (fate === 'dropped at the end') await drop(db, tx).then(() => sleep(20));
            }
          }),
        );

        const committed = transfers.filter((_, i) => outcomes[i].status === 'fulfilled');
        for (const { low, high, amount } of committed) {
          expected[low] -= amount;
          expected[high] += amount;
        }
        const balances = await db.observe('SELECT balance FROM accounts ORDER BY id');
        assert.deepEqual(
          balances.map(({ balance }) => balance),
          expected,
        );
        assert.deepEqual(
          await ids(db),
          committed.map(({ id }) => id),
        );
        const sound = transfers.filter(({ fate }) => !fate || fate === 'undone');
        assert.deepEqual(committed, sound);
        await assertNoLeak(db);
      });
    }
  });
}
