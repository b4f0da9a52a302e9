// `aclosing` on real clients.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { Redis } from 'ioredis';
import { createClient } from 'redis';
import { aclosing, closing } from 'ts-with';
import {
  knexOn,
  kyselyOn,
  mysqlConnection,
  PG,
  mysqlPool,
  pgClient,
  pgPool,
  postgresJs,
  prismaOn,
  sequelizeOn,
  typeormOn,
} from './support/connect.js';
import { rejectsWith } from './support/helpers.js';

const REDIS = { host: '127.0.0.1', port: Number(process.env.REDIS_PORT) };
const query = (db: any) => db.query('SELECT 1');

// Whatever stays open also keeps this process from ending, which fails the test that runs it.
const CLIENTS: [string, () => unknown, (client: any) => unknown][] = [
  ['a pg pool', pgPool, query],
  ['a promise of a pg client', pgClient, query],
  ['a mysql2 pool', mysqlPool, query],
  ['a mysql2 connection', () => mysqlConnection(), query],
  ['postgres.js', postgresJs, (sql) => sql`SELECT 1`],
  ['knex', () => knexOn(), (db) => db.raw('SELECT 1')],
  ['Kysely', () => kyselyOn(), (db) => db.introspection.getSchemas()],
  ['Sequelize', () => sequelizeOn(), query],
  ['a TypeORM data source', () => typeormOn(), query],
  ['ioredis', () => new Redis(REDIS), (redis) => redis.ping()],
  ['node-redis', () => createClient({ socket: REDIS }).connect(), (redis) => redis.ping()],
];

for (const [name, open, use] of CLIENTS) {
  test(`closes ${name}`, async () => {
    const held: { client?: unknown } = {};
    async with (aclosing(open()) as held.client) await use(held.client);
    await assert.rejects(async () => use(held.client));
  });
}

test('disconnects Prisma', async () => {
  const disconnected: string[] = [];
  const prisma = prismaOn().$extends({
    client: { $disconnect: () => disconnected.push('called') && prisma.$parent.$disconnect() },
  });
  async with (aclosing(prisma)) await prisma.$queryRaw`SELECT 1`;
  assert.deepEqual(disconnected, ['called']);
});

test('gives each connection back to its pool', async () => {
  async with (
    aclosing(pgPool({ ...PG, poolSize: 2 })) as pg,
    aclosing(mysqlPool()) as my,
    aclosing(postgresJs()) as sql,
  ) {
    const used = new Set();
    for (let i = 0; i < 20; i++) {
      async with (aclosing(await pg.connect()) as client) used.add(client);
      async with (aclosing(await my.getConnection()) as connection) used.add(connection.threadId);
      async with (aclosing(await sql.reserve()) as reserved) await reserved`SELECT 1`;
      with (closing(await pg.connect()) as client) assert.equal(client.listenerCount('close'), 0);
    }
    assert.equal(used.size, 2);
  }
});

test('a plain block says that it cannot wait for a pool', async () => {
  await rejectsWith(async () => {
    with (closing(pgPool())) {}
  }, /async with/);
});
