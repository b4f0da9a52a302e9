// What only a server can do to a transaction.
import assert from 'node:assert/strict';
import { aclosing, transaction } from 'ts-with';
import { observerOf } from './connect.js';
import { gate, ignore, until } from './helpers.js';
import type { Library, Opened } from './libraries.js';

const isPg = (db: Opened) => db.place.server === 'PostgreSQL';

export async function connectionIdOf(db: Opened, tx: unknown) {
  const [{ id }] = await db.query(
    tx,
    `SELECT ${isPg(db) ? 'pg_backend_pid' : 'CONNECTION_ID'}() AS id`,
  );
  return Number(id);
}

/** Has the server close a connection, and waits until it has. */
export async function kill(db: Opened, id: number) {
  await db.observe(isPg(db) ? `SELECT pg_terminate_backend(${id})` : `KILL ${id}`).catch(ignore);
  const list = isPg(db) ? 'pg_stat_activity WHERE pid' : 'information_schema.processlist WHERE id';
  await until(async () => (await db.observe(`SELECT 1 FROM ${list} = ${id}`)).length === 0);
}

export const drop = async (db: Opened, tx: unknown) => kill(db, await connectionIdOf(db, tx));

export async function prepareLocks(db: Opened) {
  await db.observe('CREATE TABLE IF NOT EXISTS locks (id INT PRIMARY KEY, n INT)');
  await db.observe('DELETE FROM locks');
  await db.observe(
    `INSERT INTO locks VALUES ${Array.from({ length: 200 }, (_, id) => `(${id}, 0)`)}`,
  );
}

const lock = (rows: string) => `UPDATE locks SET n = n + 1 WHERE id ${rows}`;

/** Makes `tx` the victim of a deadlock, and throws its error. Outside a transaction it does nothing. */
export async function deadlock(db: Opened, tx: unknown) {
  await db.query(tx, lock('= 0'));
  const isHeld = await db.observe('SELECT id FROM locks WHERE id = 0 FOR UPDATE NOWAIT').then(
    () => false,
    () => true,
  );
  if (!isHeld) return;
  async with (aclosing(await observerOf(db.place)) as { observe: rival }) {
    // PostgreSQL gives up the one that looks first, and the others the one that has written less.
    if (isPg(db)) await rival("SET deadlock_timeout = '1min'");
    await rival('BEGIN');
    await rival(lock('BETWEEN 1 AND 199'));
    const waiting = rival(lock('= 0')).catch(ignore);
    if (isPg(db))
      await until(
        async () => (await db.observe('SELECT 1 FROM pg_locks WHERE NOT granted')).length,
      );
    try {
      await db.query(tx, lock('= 1'));
    } finally {
      // The victim may keep a lock that it took outside its savepoint.
      if (isPg(db))
        await db.observe('SELECT pg_cancel_backend(pid) FROM pg_locks WHERE NOT granted');
      await waiting;
      await rival('ROLLBACK');
    }
  }
}

/** Has the server give up on a statement of `tx` that takes too long, and throws its error. */
export async function timeOut(db: Opened, tx: unknown) {
  async with (aclosing(await observerOf(db.place)) as { observe: rival }) {
    await rival('BEGIN');
    await rival(lock('= 2'));
    try {
      await db.query(tx, 'SELECT id FROM locks WHERE id = 2 FOR UPDATE NOWAIT');
    } finally {
      await rival('ROLLBACK');
    }
  }
}

/** Whether another connection can take the tables whole, which it cannot while a transaction has used them. */
export async function isQuiet(db: Opened) {
  const statements = {
    PostgreSQL: ['BEGIN', "SET LOCAL lock_timeout = '1s'", 'LOCK TABLE items', 'ROLLBACK'],
    MariaDB: ['LOCK TABLES items WRITE WAIT 1', 'UNLOCK TABLES'],
    MySQL: ['SET lock_wait_timeout = 1', 'LOCK TABLES items WRITE', 'UNLOCK TABLES'],
    SQLite: ['BEGIN EXCLUSIVE', 'ROLLBACK'],
  }[db.place.server];
  try {
    for (const statement of statements) await db.observe(statement);
    return true;
  } catch {
    await db.observe(statements.at(-1)!).catch(ignore);
    return false;
  }
}

export async function assertNoLeak(library: Library, db: Opened) {
  assert.ok(await isQuiet(db), 'A transaction was left open');
  if (library.kind === 'single' || library.keepsDroppedConnections) return;
  // This ends only if the pool can give out all its connections at once.
  const full = gate();
  let held = 0;
  await Promise.all(
    Array.from({ length: db.place.poolSize }, async () => {
      async with (transaction(await db.source()) as tx) {
        await db.query(tx, 'SELECT 1');
        if (++held === db.place.poolSize) full.open();
        await full;
      }
    }),
  );
}
