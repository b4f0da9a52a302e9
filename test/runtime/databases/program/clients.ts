// Each library's client, on the servers whose ports are in the environment.
import { drizzle as drizzleMysql } from 'drizzle-orm/mysql2';
import { drizzle as drizzlePg } from 'drizzle-orm/node-postgres';
import { drizzle as drizzlePostgres } from 'drizzle-orm/postgres-js';
import knex from 'knex';
import { Kysely, MysqlDialect, PostgresDialect, sql } from 'kysely';
import mysqlCallbacks from 'mysql2';
import mysql from 'mysql2/promise';
import pg from 'pg';
import postgres from 'postgres';
import { Sequelize } from 'sequelize';
import { DataSource } from 'typeorm';
import { POOL_SIZE, type Library, type Opened } from './suite.js';

export type Server = 'pg' | 'mysql';

const host = '127.0.0.1';
export const PG = {
  host,
  port: Number(process.env.PG_PORT),
  user: 'postgres',
  database: 'postgres',
};
export const MYSQL = { host, port: Number(process.env.MYSQL_PORT), user: 'root', database: 'test' };
const ADDRESS = { pg: PG, mysql: MYSQL };

const ignore = () => {};
// As pg's manual asks, for connections that drop while they are idle.
export const pgPool = (max = POOL_SIZE) => new pg.Pool({ ...PG, max }).on('error', ignore);
export const mysqlPool = () => mysql.createPool({ ...MYSQL, connectionLimit: POOL_SIZE });
export const postgresJs = () =>
  postgres({ ...PG, max: POOL_SIZE, onnotice: ignore, backoff: () => 0 });

export async function pgClient() {
  const client = new pg.Client(PG);
  await client.connect();
  return client;
}

export const knexOn = (server: Server) =>
  knex({
    client: server === 'pg' ? 'pg' : 'mysql2',
    connection: { ...ADDRESS[server] },
    pool: { min: 0, max: POOL_SIZE },
    log: { warn: ignore },
  });

export const kyselyOn = (server: Server) =>
  new Kysely<any>({
    dialect:
      server === 'pg'
        ? // Kysely hides the client that it has taken, so only its user can listen to that.
          new PostgresDialect({
            pool: pgPool().on('connect', (client) => client.on('error', ignore)),
          })
        : new MysqlDialect({
            pool: mysqlCallbacks.createPool({ ...MYSQL, connectionLimit: POOL_SIZE }) as any,
          }),
  });

export const sequelizeOn = (server: Server, options = {}) =>
  new Sequelize({
    ...ADDRESS[server],
    username: ADDRESS[server].user,
    dialect: server === 'pg' ? 'postgres' : 'mysql',
    pool: { max: POOL_SIZE },
    logging: false,
    ...options,
  });

export const typeormOn = (server: Server, options = {}) =>
  new DataSource({
    ...ADDRESS[server],
    username: ADDRESS[server].user,
    type: server === 'pg' ? 'postgres' : 'mysql',
    poolSize: POOL_SIZE,
    ...options,
  } as any).initialize();

export async function observerOf(server: Server) {
  if (server === 'pg') {
    const client = await pgClient();
    return {
      observe: async (text: string) => (await client.query(text)).rows,
      end: () => client.end(),
    };
  }
  const client = await mysql.createConnection({ ...MYSQL, database: undefined });
  await client.query('CREATE DATABASE IF NOT EXISTS test');
  await client.query('USE test');
  return {
    observe: async (text: string) => (await client.query(text))[0] as any[],
    end: () => client.end(),
  };
}

export const LIBRARIES: Library[] = [];

/** The rows in any library's result. */
const rowsOf = (result: any) => result?.rows ?? (Array.isArray(result?.[0]) ? result[0] : result);

function add<Db>(
  name: string,
  server: Server,
  kind: Library['kind'],
  open: () => Db | Promise<Db>,
  query: Opened['query'],
  close: (db: Db) => unknown,
  source: (db: Db) => unknown = (db) => db,
) {
  LIBRARIES.push({
    name: `${name} on ${server === 'pg' ? 'PostgreSQL' : 'MariaDB'}`,
    dialect: server,
    kind,
    async open() {
      const { observe, end } = await observerOf(server);
      const db = await open();
      return {
        observe,
        source: () => source(db),
        query: async (handle, text) => rowsOf(await query(handle, text)),
        close: async () => (await close(db), end()),
      };
    },
  });
}

const query = (tx: any, text: string) => tx.query(text);
const execute = (tx: any, text: string) => tx.execute(text);
const end = (db: any) => (db.$client ?? db).end();
const destroy = (db: any) => db.destroy();

add('a pg client', 'pg', 'single', pgClient, query, end);
add('a pg pool', 'pg', 'pool', pgPool, query, end);
add('a mysql2 connection', 'mysql', 'single', () => mysql.createConnection(MYSQL), query, end);
add('a mysql2 pool', 'mysql', 'pool', mysqlPool, query, end);
add('postgres.js', 'pg', 'pool', postgresJs, (tx, text) => tx.unsafe(text), end);
add(
  'Drizzle with a pg client',
  'pg',
  'single',
  async () => drizzlePg(await pgClient()),
  execute,
  end,
);
add('Drizzle with a pg pool', 'pg', 'pool', () => drizzlePg(pgPool()), execute, end);
add('Drizzle with postgres.js', 'pg', 'pool', () => drizzlePostgres(postgresJs()), execute, end);
add(
  'Drizzle with a mysql2 connection',
  'mysql',
  'single',
  async () => drizzleMysql(await mysql.createConnection(MYSQL)),
  execute,
  end,
);
add('Drizzle with a mysql2 pool', 'mysql', 'pool', () => drizzleMysql(mysqlPool()), execute, end);

for (const server of ['pg', 'mysql'] as const) {
  const raw = (tx: any, text: string) => tx.raw(text);
  add('knex', server, 'pool', () => knexOn(server), raw, destroy);
  add(
    'a knex transaction',
    server,
    'begun',
    () => knexOn(server),
    raw,
    destroy,
    (db) => db.transaction(),
  );

  const tagged = (tx: any, text: string) => sql.raw(text).execute(tx);
  add('Kysely', server, 'pool', () => kyselyOn(server), tagged, destroy);
  add(
    'a Kysely transaction',
    server,
    'begun',
    () => kyselyOn(server),
    tagged,
    destroy,
    (db) => db.startTransaction().execute(),
  );

  const within = (transaction: any, text: string) =>
    transaction.sequelize.query(text, { transaction });
  const close = (db: Sequelize) => db.close();
  add('Sequelize', server, 'pool', () => sequelizeOn(server), within, close);
  add(
    'a Sequelize transaction',
    server,
    'begun',
    () => sequelizeOn(server),
    within,
    close,
    (db) => db.transaction(),
  );

  add('a TypeORM data source', server, 'pool', () => typeormOn(server), query, destroy);
  add(
    'a TypeORM query runner',
    server,
    'single',
    async () => (await typeormOn(server)).createQueryRunner(),
    query,
    async (runner) => (await runner.release(), runner.dataSource.destroy()),
  );
}
