// What serves the libraries that `transaction` does not know, and how it refuses them.
import assert from 'node:assert/strict';
import { describe, test } from 'node:test';
import { createClient } from '@libsql/client';
import { Sequelize as Sequelize7 } from '@sequelize/core';
import { PostgresDialect } from '@sequelize/postgres';
import Database from 'better-sqlite3';
import { createNamespace } from 'cls-hooked';
import { drizzle } from 'drizzle-orm/node-postgres';
import { drizzle as drizzleSqlJs } from 'drizzle-orm/sql-js';
import knex from 'knex';
import { sql } from 'kysely';
import AsyncLibsql from 'libsql/promise';
import mariadb from 'mariadb';
import mysqlCallbacks from 'mysql2';
import { Sequelize } from 'sequelize';
import initSqlJs from 'sql.js';
import { DataSource } from 'typeorm';
import { aclosing, scoped, transaction } from 'ts-with';
import {
  knexOn,
  kyselyOn,
  MARIADB,
  PG,
  pgPool,
  pgPromiseOn,
  postgresJs,
  sequelizeOn,
  typeormOn,
} from './support/connect.js';
import { errorOf, failure, rejectsWith } from './support/helpers.js';
import { ids, INSERT } from './support/items.js';

describe('scoped commits, rolls back and reports a failed COMMIT', () => {
  async function check(manager: () => any, run: (tx: any, text: string) => unknown) {
    const insert = (tx: any, text = INSERT) => run(tx, text);
    await assert.rejects(async () => {
      async with (manager() as tx) {
        await insert(tx);
        throw failure;
      }
    }, failure);
    await rejectsWith(async () => {
      async with (manager() as tx) {
        await insert(tx);
        await insert(tx, 'INSERT INTO parts VALUES (7)');
      }
    }, /foreign key/);
    assert.deepEqual(await ids(), []);
    async with (manager() as tx) await insert(tx);
    assert.deepEqual(await ids(), [1]);
  }

  test('knex', async () => {
    async with (aclosing(knexOn()) as db)
      await check(
        () => scoped(db, 'transaction'),
        (tx, text) => tx.raw(text),
      );
  });
  test('Kysely', async () => {
    async with (aclosing(kyselyOn()) as db)
      await check(
        () => scoped(db.transaction(), 'execute'),
        (tx, text) => sql.raw(text).execute(tx),
      );
  });
  test('Drizzle', async () => {
    async with (aclosing(pgPool()) as pool)
      await check(
        () => scoped(drizzle(pool), 'transaction'),
        (tx, text) => tx.execute(text),
      );
  });
  test('Sequelize', async () => {
    async with (aclosing(sequelizeOn()) as db)
      await check(
        () => scoped(db, 'transaction'),
        (tx, text) => db.query(text, { transaction: tx }),
      );
  });
  test('TypeORM', async () => {
    async with (aclosing(typeormOn()) as db)
      await check(
        () => scoped(db, 'transaction', 'SERIALIZABLE'),
        (tx, text) => tx.query(text),
      );
  });
  test('postgres.js', async () => {
    async with (aclosing(postgresJs()) as db)
      await check(
        () => scoped(db, 'begin'),
        (tx, text) => tx.unsafe(text),
      );
  });
  test('pg-promise', async () => {
    const db = pgPromiseOn();
    async with (aclosing(db.$pool))
      await check(
        () => scoped(db, 'tx'),
        (tx, text) => tx.none(text),
      );
  });
  test('and so does transaction, on an object of the mariadb connector’s methods', async () => {
    async with (aclosing(mariadb.createConnection(MARIADB.address), 'end') as connection) {
      const adapted = {
        begin: () => connection.beginTransaction(),
        commit: () => connection.commit(),
        rollback: () => connection.rollback(),
      };
      await assert.rejects(async () => {
        async with (transaction(adapted)) {
          await connection.query(INSERT);
          throw failure;
        }
      }, failure);
      async with (transaction(adapted)) await connection.query(INSERT);
      assert.deepEqual(await ids('mysql'), [1]);
    }
  });
});

test('scoped refuses a synchronous callback, which has committed before the block can run', async () => {
  const assertRefused = (manager: any, pattern: RegExp) =>
    rejectsWith(async () => {
      async with (manager) assert.fail('The body ran');
    }, pattern);
  const db = new Database(':memory:');
  await assertRefused(
    scoped((body) => db.transaction(body)()),
    /cannot return a promise/,
  );
  await assertRefused(scoped(db, 'transaction'), /call its callback/);
  await assertRefused(
    scoped(drizzleSqlJs(new (await initSqlJs()).Database()), 'transaction'),
    /wait for it/,
  );
});

describe('a library that transaction does not know is refused', () => {
  async function assertRefused(db: any, pattern = /begin, commit and rollback/) {
    const { message } = await errorOf(async () => {
      async with (transaction(db)) assert.fail('The body ran');
    });
    assert.match(message, pattern);
    assert.doesNotMatch(message, /scoped/);
  }

  test('the mariadb connector and mysql2’s callback API', async () => {
    const { address } = MARIADB;
    async with (aclosing(mariadb.createConnection(address), 'end') as connection)
      await assertRefused(connection);
    async with (aclosing(mariadb.createPool(address)) as pool) await assertRefused(pool);
    async with (aclosing(mysqlCallbacks.createConnection(address), 'end') as connection)
      await assertRefused(connection);
    async with (aclosing(mysqlCallbacks.createPool(address), 'end') as pool)
      await assertRefused(pool);
  });

  test('a reserved postgres.js connection', async () => {
    async with (aclosing(postgresJs()) as client, aclosing(client.reserve()) as reserved)
      await assertRefused(reserved);
  });

  test("libSQL's client, and its async copy of better-sqlite3", async () => {
    async with (aclosing(createClient({ url: ':memory:' })) as client) await assertRefused(client);
    await assertRefused(new AsyncLibsql(':memory:', {}));
  });

  test('a known library on another server, and a promise of a database', async () => {
    await assertRefused(knex({ client: 'mssql' }), /knex only on PostgreSQL/);
    await assertRefused(
      new DataSource({ type: 'cockroachdb', timeTravelQueries: false }),
      /TypeORM only on/,
    );
    await assertRefused(Promise.resolve(pgPool()), /await it/);
  });

  /** Follows the advice, and sees a rollback and a commit. */
  async function assertAdviceHolds(db: any, begin: () => Promise<any>) {
    for (const rollbackOnly of [true, false]) {
      async with (transaction(await begin(), { rollbackOnly }) as tx, transaction(tx) as inner)
        await db.query(INSERT, { transaction: inner });
      assert.deepEqual(await ids(), rollbackOnly ? [] : [1]);
    }
  }

  test('Sequelize 7, with advice that holds', async () => {
    async with (aclosing(new Sequelize7({ dialect: PostgresDialect, ...PG.address })) as db) {
      await assertRefused(db, /await sequelize.startUnmanagedTransaction\(\)/);
      await assertAdviceHolds(db, () => db.startUnmanagedTransaction());
    }
  });

  // Last, since it cannot be switched off.
  test('Sequelize with CLS, with advice that holds', async () => {
    Sequelize.useCLS(createNamespace('test'));
    async with (aclosing(sequelizeOn()) as db) {
      await assertRefused(db, /CLS.*await sequelize.transaction\(\)/);
      await assertAdviceHolds(db, () => db.transaction());
    }
  });
});
