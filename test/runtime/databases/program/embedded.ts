// The databases that need only Node, from version 22.
import assert from 'node:assert/strict';
import { DatabaseSync } from 'node:sqlite';
import { test } from 'node:test';
import { PGlite } from '@electric-sql/pglite';
import { drizzle as drizzlePglite } from 'drizzle-orm/pglite';
import { drizzle as drizzleSqlJs } from 'drizzle-orm/sql-js';
import initSqlJs from 'sql.js';
import { scoped, transaction } from 'ts-with';
import { newFile, syncSuite } from './sqlite.js';
import { rejectsWith, suite } from './suite.js';

function nodeSqlite(file: string) {
  const db = new DatabaseSync(file);
  return { db, observe: async (text: string) => db.prepare(text).all() };
}

suite(
  {
    name: 'node:sqlite',
    dialect: 'sqlite',
    kind: 'single',
    async open() {
      const file = newFile();
      const [{ db }, { observe }] = [nodeSqlite(file), nodeSqlite(file)];
      return {
        source: () => db,
        query: (tx, text) => tx.exec(text),
        close: () => db.close(),
        observe,
      };
    },
  },
  (context) => {
    syncSuite(context);

    test('a transaction begun by hand stays its owner’s to end', async () => {
      const db = context().source();
      db.exec('BEGIN');
      with (transaction(db)) db.exec('INSERT INTO items VALUES (1)');
      db.exec('ROLLBACK');
      assert.deepEqual(await context().observe('SELECT * FROM items'), []);
    });

    test('a connection that was read-only stays so', () => {
      with (new DatabaseSync(':memory:') as db) {
        db.exec('PRAGMA query_only = 1');
        with (transaction(db, { readOnly: true })) {}
        assert.throws(() => db.exec('CREATE TABLE t (n)'), /readonly/);
      }
    });

    test('a COMMIT that a reader blocks throws, and holds no lock', async () => {
      const file = newFile();
      with (new DatabaseSync(file) as writer, new DatabaseSync(file) as reader) {
        writer.exec('CREATE TABLE t (n)');
        with (transaction(reader)) {
          reader.exec('SELECT * FROM t');
          assert.throws(() => {
            with (transaction(writer)) writer.exec('INSERT INTO t VALUES (1)');
          }, /locked/);
        }
        assert.deepEqual(
          [writer.isTransaction, reader.prepare('SELECT * FROM t').all()],
          [false, []],
        );
      }
    });
  },
);

for (const name of ['sql.js', 'Drizzle on sql.js']) {
  suite(
    {
      name,
      dialect: 'sqlite',
      kind: 'single',
      async open() {
        const db = new (await initSqlJs()).Database();
        db.run('PRAGMA foreign_keys = ON');
        const source = name === 'sql.js' ? db : drizzleSqlJs(db);
        return {
          source: () => source,
          query: (tx, text) => tx.run(text),
          close: () => db.close(),
          async observe(text) {
            // There is no second connection, but this fails inside a transaction.
            db.run('BEGIN; COMMIT');
            return db.exec(text)[0]?.values.map(([id]) => ({ id })) ?? [];
          },
        };
      },
    },
    syncSuite,
  );
}

for (const name of ['PGlite', 'Drizzle on PGlite']) {
  suite({
    name,
    dialect: 'pg',
    kind: 'queue',
    async open() {
      const db = await PGlite.create();
      const source = name === 'PGlite' ? db : drizzlePglite(db);
      return {
        source: () => source,
        query: (tx, text) => (name === 'PGlite' ? tx.query(text) : tx.execute(text)),
        close: () => db.close(),
        // This would wait for an open transaction.
        observe: async (text) => (await db.query(text)).rows,
      };
    },
  });
}

test('scoped refuses a synchronous callback, which has committed before the block can run', async () => {
  const db = drizzleSqlJs(new (await initSqlJs()).Database());
  await rejectsWith(async () => {
    async with (scoped(db, 'transaction')) assert.fail('The body ran');
  }, /wait for it/);
});
