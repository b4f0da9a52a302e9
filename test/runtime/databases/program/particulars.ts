// What is particular to one library, and the libraries that `transaction` does not know.
import assert from 'node:assert/strict';
import { createRequire } from 'node:module';
import { after, beforeEach, describe, test } from 'node:test';
import { createClient } from '@libsql/client';
import { MikroORM } from '@mikro-orm/postgresql';
import { createNamespace } from 'cls-hooked';
import { drizzle } from 'drizzle-orm/node-postgres';
import knex from 'knex';
import { sql } from 'kysely';
import AsyncLibsql from 'libsql/promise';
import mariadb from 'mariadb';
import { MongoClient } from 'mongodb';
import mysqlCallbacks from 'mysql2';
import mysql from 'mysql2/promise';
import pgPromise from 'pg-promise';
import { Sequelize } from 'sequelize';
import { DataSource } from 'typeorm';
import { aclosing, scoped, transaction } from 'ts-with';
import {
  knexOn,
  kyselyOn,
  MYSQL,
  observerOf,
  PG,
  pgClient,
  pgPool,
  postgresJs,
  sequelizeOn,
  typeormOn,
} from './clients.js';
import { failure, rejectsWith } from './suite.js';

const observers = { pg: await observerOf('pg'), mysql: await observerOf('mysql') };
const rows = async (server: 'pg' | 'mysql' = 'pg') =>
  (await observers[server].observe('SELECT id FROM notes')).length;
const INSERT = 'INSERT INTO notes VALUES (1)';

beforeEach(async () => {
  for (const [server, { observe }] of Object.entries(observers)) {
    await observe('DROP TABLE IF EXISTS notes');
    await observe(
      `CREATE TABLE notes (id INT ${server === 'pg' ? 'UNIQUE DEFERRABLE INITIALLY DEFERRED' : ''})`,
    );
  }
});
after(() => Promise.all([observers.pg.end(), observers.mysql.end()]));

test('on a pg client that is in a transaction begun by hand, a block is a savepoint', async () => {
  async with (aclosing(pgClient()) as client) {
    await client.query('BEGIN');
    async with (transaction(client) as tx) {
      assert.equal(tx, client);
      await tx.query(INSERT);
    }
    await client.query('ROLLBACK');
    assert.deepEqual([await rows(), client.listenerCount('error')], [0, 0]);
  }
});

test('a block takes over the transaction that a mysql2 connection has begun', async () => {
  async with (aclosing(mysql.createConnection(MYSQL)) as connection) {
    await connection.beginTransaction();
    await connection.query(INSERT);
    await assert.rejects(async () => {
      async with (transaction(connection)) throw failure;
    }, failure);
    await connection.beginTransaction();
    async with (transaction(connection)) await connection.query(INSERT);
    assert.equal(await rows('mysql'), 1);
  }
});

test('of two tasks that start together on one client, the second is refused and the first commits', async () => {
  async with (aclosing(pgClient()) as client) {
    const task = async () => {
      async with (transaction(client)) await client.query(INSERT);
    };
    await Promise.all([task(), rejectsWith(task(), /^Two tasks/)]);
    assert.equal(await rows(), 1);
  }
});

test('one manager serves blocks in turn, and refuses two at once', async () => {
  async with (aclosing(pgPool()) as pool) {
    const manager = transaction(pool);
    async with (manager) {
      await rejectsWith(async () => {
        async with (manager) assert.fail('The body ran');
      }, /in use/);
    }
    async with (manager as tx) await tx.query(INSERT);
    assert.deepEqual([await rows(), pool.idleCount], [1, pool.totalCount]);
  }
});

test('a client that cannot roll back is cut, so that its transaction cannot commit later', async () => {
  const client = await pgClient();
  Object.assign((client as any).connectionParameters, { query_timeout: 50 });
  await rejectsWith(async () => {
    async with (transaction(client)) {
      await client.query(INSERT);
      await client.query('SELECT pg_sleep(0.3)');
    }
  }, /timeout/);
  await rejectsWith(client.query('COMMIT'), /closed|not queryable/);
  assert.equal(await rows(), 0);
});

test('the CommonJS and ESM copies know of each other’s blocks', async () => {
  const other = createRequire(import.meta.url)('ts-with');
  assert.notEqual(other.transaction, transaction);
  async with (aclosing(knexOn('pg')) as db) {
    await assert.rejects(async () => {
      async with (transaction(db) as tx) {
        async with (other.transaction(tx)) await tx.raw(INSERT);
        throw failure;
      }
    }, failure);
  }
  assert.equal(await rows(), 0);
});

test('a copy of a Kysely transaction cannot commit it', async () => {
  async with (aclosing(kyselyOn('pg')) as db) {
    await rejectsWith(async () => {
      async with (transaction(await db.startTransaction().execute()) as tx) {
        await sql.raw(INSERT).execute(tx);
        async with (transaction(tx.withSchema('public'))) {}
        throw failure;
      }
    }, /the body failed/);
  }
  assert.equal(await rows(), 0);
});

test('read-only keeps the isolation level that the library is configured with', async () => {
  const options = { isolationLevel: 'READ UNCOMMITTED' };
  await observers.mysql.observe('BEGIN');
  await observers.mysql.observe(INSERT);
  async with (
    aclosing(typeormOn('mysql', options)) as source,
    aclosing(sequelizeOn('mysql', options)) as sequelize,
  ) {
    async with (transaction(source, { readOnly: true }) as tx)
      assert.equal((await tx.query('SELECT id FROM notes')).length, 1);
    async with (transaction(sequelize, { readOnly: true }) as tx) {
      assert.equal(
        (await sequelize.query('SELECT id FROM notes', { transaction: tx }))[0].length,
        1,
      );
    }
  }
  await observers.mysql.observe('ROLLBACK');
});

test("Sequelize's afterCommit hooks run only for a commit", async () => {
  const ran: string[] = [];
  async with (aclosing(sequelizeOn('pg')) as db) {
    async with (transaction(db) as tx) tx.afterCommit(() => void ran.push('committed'));
    await assert.rejects(async () => {
      async with (transaction(db) as tx) {
        tx.afterCommit(() => void ran.push('aborted'));
        await assert.rejects(db.query('SELECT nothing', { transaction: tx }));
      }
    });
  }
  assert.deepEqual(ran, ['committed']);
});

describe("inside a library's own callback, a block is a savepoint", () => {
  const inside = (run: (tx: any) => unknown) => async (tx: any) => {
    async with (transaction(tx) as inner) await run(inner);
    throw failure;
  };
  test('in Kysely, Drizzle, TypeORM and postgres.js', async () => {
    async with (
      aclosing(kyselyOn('pg')) as kysely,
      aclosing(pgPool()) as pool,
      aclosing(typeormOn('pg')) as source,
      aclosing(postgresJs()) as client,
    ) {
      await assert.rejects(
        kysely.transaction().execute(inside((tx) => sql.raw(INSERT).execute(tx))),
        failure,
      );
      await assert.rejects(drizzle(pool).transaction(inside((tx) => tx.execute(INSERT))), failure);
      await assert.rejects(source.transaction(inside((tx) => tx.query(INSERT))), failure);
      await assert.rejects(client.begin(inside((tx) => tx.unsafe(INSERT))), failure);
    }
    assert.equal(await rows(), 0);
  });
});

describe('scoped commits, rolls back and reports a failed COMMIT', () => {
  async function check(manager: () => any, insert: (tx: any) => unknown) {
    await assert.rejects(async () => {
      async with (manager() as tx) {
        await insert(tx);
        throw failure;
      }
    }, failure);
    await rejectsWith(async () => {
      async with (manager() as tx) for (const _ of [1, 2]) await insert(tx);
    }, /unique|Validation/);
    assert.equal(await rows(), 0);
    async with (manager() as tx) await insert(tx);
    assert.equal(await rows(), 1);
  }

  test('knex', async () => {
    async with (aclosing(knexOn('pg')) as db)
      await check(
        () => scoped(db, 'transaction'),
        (tx) => tx.raw(INSERT),
      );
  });
  test('Kysely', async () => {
    async with (aclosing(kyselyOn('pg')) as db)
      await check(
        () => scoped(db.transaction(), 'execute'),
        (tx) => sql.raw(INSERT).execute(tx),
      );
  });
  test('Drizzle', async () => {
    async with (aclosing(pgPool()) as pool)
      await check(
        () => scoped(drizzle(pool), 'transaction'),
        (tx) => tx.execute(INSERT),
      );
  });
  test('Sequelize', async () => {
    async with (aclosing(sequelizeOn('pg')) as db)
      await check(
        () => scoped(db, 'transaction'),
        (tx) => db.query(INSERT, { transaction: tx }),
      );
  });
  test('TypeORM', async () => {
    async with (aclosing(typeormOn('pg')) as db)
      await check(
        () => scoped(db, 'transaction', 'SERIALIZABLE'),
        (tx) => tx.query(INSERT),
      );
  });
  test('postgres.js', async () => {
    async with (aclosing(postgresJs()) as db)
      await check(
        () => scoped(db, 'begin'),
        (tx) => tx.unsafe(INSERT),
      );
  });
  test('pg-promise', async () => {
    const db = pgPromise()(PG);
    async with (aclosing(db.$pool))
      await check(
        () => scoped(db, 'tx'),
        (tx) => tx.none(INSERT),
      );
  });
  test('and so does transaction, on an object of the mariadb connector’s methods', async () => {
    async with (aclosing(mariadb.createConnection(MYSQL), 'end') as connection) {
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
      assert.equal(await rows('mysql'), 1);
    }
  });
});

describe('a library that transaction does not know', () => {
  const assertRefused = (db: any, pattern = /begin, commit and rollback.*scoped/) =>
    rejectsWith(async () => {
      async with (transaction(db)) assert.fail('The body ran');
    }, pattern);

  test('is refused: the mariadb connector and mysql2’s callback API', async () => {
    async with (aclosing(mariadb.createConnection(MYSQL), 'end') as connection)
      await assertRefused(connection);
    async with (aclosing(mariadb.createPool(MYSQL)) as pool) await assertRefused(pool);
    async with (aclosing(mysqlCallbacks.createConnection(MYSQL), 'end') as connection)
      await assertRefused(connection);
    async with (aclosing(mysqlCallbacks.createPool(MYSQL), 'end') as pool)
      await assertRefused(pool);
  });

  test('is refused: pg-promise, a reserved postgres.js connection, and MongoDB', async () => {
    const db = pgPromise()({ ...PG, max: 1 });
    async with (aclosing(db.$pool)) await assertRefused(db);
    async with (aclosing(postgresJs()) as client, aclosing(client.reserve()) as reserved)
      await assertRefused(reserved);
    // It does not connect until it is used.
    await assertRefused(new MongoClient('mongodb://127.0.0.1:1').startSession());
  });

  test("is refused: libSQL's client, and its async copy of better-sqlite3", async () => {
    async with (aclosing(createClient({ url: ':memory:' })) as client) await assertRefused(client);
    await assertRefused(new AsyncLibsql(':memory:', {}));
  });

  test('is refused: a known library on another server, and a promise of a database', async () => {
    await assertRefused(knex({ client: 'mssql' }));
    await assertRefused(new DataSource({ type: 'cockroachdb', timeTravelQueries: false }));
    await assertRefused(Promise.resolve(pgPool()));
  });

  test('works: MikroORM, whose entity manager has begin, commit and rollback', async () => {
    const options = { ...PG, dbName: PG.database, discovery: { warnWhenNoEntities: false } };
    async with (aclosing(MikroORM.init(options)) as orm) {
      await assert.rejects(async () => {
        async with (transaction(orm.em.fork()) as em) {
          await em.execute(INSERT);
          throw failure;
        }
      }, failure);
      async with (transaction(orm.em.fork()) as em) await em.execute(INSERT);
    }
    assert.equal(await rows(), 1);
  });

  // Last, since it cannot be switched off.
  test('is refused: Sequelize with CLS', async () => {
    Sequelize.useCLS(createNamespace('test'));
    async with (aclosing(sequelizeOn('pg')) as db) await assertRefused(db, /CLS/);
  });
});
