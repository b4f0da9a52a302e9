// Each library's client. The servers' ports are in the environment.
import { EntitySchema, MikroORM } from '@mikro-orm/core';
import { MySqlDriver } from '@mikro-orm/mysql';
import { PostgreSqlDriver } from '@mikro-orm/postgresql';
import { PrismaBetterSqlite3 } from '@prisma/adapter-better-sqlite3';
import { PrismaMariaDb } from '@prisma/adapter-mariadb';
import { PrismaPg } from '@prisma/adapter-pg';
import Database from 'better-sqlite3';
import knex from 'knex';
import { Kysely, MysqlDialect, PostgresDialect, SqliteDialect } from 'kysely';
import mysqlCallbacks from 'mysql2';
import mysql from 'mysql2/promise';
import pg from 'pg';
import pgPromise from 'pg-promise';
import postgres from 'postgres';
import { Sequelize } from 'sequelize';
import { DataSource } from 'typeorm';
import { PrismaClient as PrismaOnMysql } from '../../prisma/mysql/client.js';
import { PrismaClient as PrismaOnPg } from '../../prisma/postgresql/client.js';
import { PrismaClient as PrismaOnSqlite } from '../../prisma/sqlite/client.js';
import { ignore, IS_OLDER, newFile, POOL_SIZE } from './helpers.js';

export type Server = 'PostgreSQL' | 'MariaDB' | 'MySQL' | 'SQLite';

/** A database, and how to reach it. */
export interface Place {
  server: Server;
  /** For the driver. */
  address: any;
  file: string;
  poolSize: number;
}

const host = '127.0.0.1';
const ADDRESSES = {
  PostgreSQL: { host, port: Number(process.env.PG_PORT), user: 'postgres', database: 'postgres' },
  MariaDB: { host, port: Number(process.env.MARIADB_PORT), user: 'root', database: 'test' },
  MySQL: { host, port: Number(process.env.MYSQL_PORT), user: 'root', database: 'test' },
  SQLite: {},
};

export const MONGODB = `mongodb://${host}:${process.env.MONGODB_PORT}/test?directConnection=true`;

export function placeOn(server: Server, address = {}, poolSize = POOL_SIZE): Place {
  return { server, address: { ...ADDRESSES[server], ...address }, file: newFile(), poolSize };
}

export const PG = placeOn('PostgreSQL');
export const MARIADB = placeOn('MariaDB');

const by = <T>({ server }: Place, onPg: T, onMysql: T, onSqlite: T) =>
  server === 'PostgreSQL' ? onPg : server === 'SQLite' ? onSqlite : onMysql;

// As pg's manual asks, for connections that drop while they are idle.
export const pgPool = ({ address, poolSize } = PG) =>
  new pg.Pool({ ...address, max: poolSize }).on('error', ignore);

/** For a library that hides the client that it has taken, so that only its user can listen to that. */
export const listeningPgPool = (place = PG) =>
  pgPool(place).on('connect', (client) => client.on('error', ignore));

export async function pgClient({ address } = PG) {
  const client = new pg.Client(address);
  await client.connect();
  return client;
}

export const mysqlPool = ({ address, poolSize } = MARIADB) =>
  mysql.createPool({ ...address, connectionLimit: poolSize });

export const mysqlConnection = ({ address } = MARIADB) => mysql.createConnection({ ...address });

export const postgresJs = ({ address, poolSize } = PG) =>
  postgres({ ...address, max: poolSize, onnotice: ignore, backoff: () => 0 });

export const pgPromiseOn = ({ address, poolSize } = PG, options = {}) =>
  pgPromise({ noWarnings: true, ...options })({ ...address, max: poolSize });

export const knexOn = (place = PG) =>
  knex({
    client: by(place, 'pg', 'mysql2', 'better-sqlite3'),
    connection: place.server === 'SQLite' ? { filename: place.file } : { ...place.address },
    ...(place.server === 'SQLite' ? {} : { pool: { min: 0, max: place.poolSize } }),
    useNullAsDefault: true,
    log: { warn: ignore },
  });

export const kyselyOn = (place = PG) =>
  new Kysely<any>({
    dialect: by<() => any>(
      place,
      () => new PostgresDialect({ pool: listeningPgPool(place) }),
      () =>
        new MysqlDialect({
          pool: mysqlCallbacks.createPool({
            ...place.address,
            connectionLimit: place.poolSize,
          }) as any,
        }),
      () => new SqliteDialect({ database: new Database(place.file) }),
    )(),
  });

export const sequelizeOn = (place = PG, options = {}) =>
  new Sequelize({
    ...place.address,
    username: place.address.user,
    dialect: by(place, 'postgres', 'mysql', 'sqlite'),
    dialectOptions: place.address.query_timeout
      ? { query_timeout: place.address.query_timeout }
      : {},
    storage: place.file,
    pool: { max: place.poolSize },
    logging: false,
    ...options,
  });

export const typeormOn = (place = PG, options = {}) =>
  new DataSource({
    database: place.file,
    ...place.address,
    username: place.address.user,
    type: by(place, 'postgres', 'mysql', 'better-sqlite3'),
    extra: place.address.query_timeout ? { query_timeout: place.address.query_timeout } : {},
    poolSize: place.poolSize,
    ...options,
  } as any).initialize();

export function prismaOn(place = PG, options = {}) {
  const { address, poolSize, file } = place;
  // Under load a test may take longer than Prisma allows by default.
  const transactionOptions = { maxWait: 60_000, timeout: 60_000, ...options };
  return by<() => any>(
    place,
    () => {
      const adapter = new PrismaPg({ ...address, max: poolSize });
      return new PrismaOnPg({ adapter, transactionOptions });
    },
    () => {
      const adapter = new PrismaMariaDb({ ...address, connectionLimit: poolSize, minimumIdle: 1 });
      return new PrismaOnMysql({ adapter, transactionOptions });
    },
    () =>
      new PrismaOnSqlite({
        adapter: new PrismaBetterSqlite3({ url: `file:${file}` }),
        transactionOptions,
      }),
  )();
}

export const Item = new EntitySchema<{ id: number }>({
  name: 'Item',
  tableName: 'items',
  properties: { id: { type: 'integer', primary: true, autoincrement: false } },
});

async function mikroOrmSqlite() {
  const name: string = IS_OLDER ? '@mikro-orm/better-sqlite' : '@mikro-orm/sqlite';
  const { BetterSqliteDriver, SqliteDriver } = await import(name);
  return BetterSqliteDriver ?? SqliteDriver;
}

export async function mikroOrmOn(place = PG, options = {}) {
  const { host, port, user, database, query_timeout } = place.address;
  const timeout = IS_OLDER ? { connection: { query_timeout } } : { query_timeout };
  const onPg = IS_OLDER ? {} : { onConnect: (client: any) => client.on('error', ignore) };
  return MikroORM.init({
    driver: by<any>(place, PostgreSqlDriver, MySqlDriver, await mikroOrmSqlite()),
    ...(place.server === 'SQLite'
      ? { dbName: place.file }
      : { host, port, user, dbName: database, pool: { min: 0, max: place.poolSize } }),
    driverOptions: place.server === 'PostgreSQL' ? { ...timeout, ...onPg } : {},
    entities: [Item],
    logger: ignore,
    ...options,
  });
}

/** A second connection. `observe` runs one statement, and gives its rows as objects. */
export async function observerOf({ server, file }: Place, Sqlite: any = Database) {
  if (server === 'SQLite') {
    const db = new Sqlite(file, { timeout: 0 });
    const observe = (text: string): Promise<any[]> =>
      new Promise((resolve, reject) => {
        // sqlite3 alone takes callbacks.
        if (db.all)
          db.all(text, (error: unknown, rows: any[]) => (error ? reject(error) : resolve(rows)));
        else resolve(text.startsWith('SELECT') ? db.prepare(text).all() : (db.exec(text), []));
      });
    return { observe, end: async () => void db.close() };
  }
  if (server === 'PostgreSQL') {
    const client = await pgClient();
    return {
      observe: async (text: string) => (await client.query(text)).rows,
      end: () => client.end(),
    };
  }
  const client = await mysql.createConnection({ ...ADDRESSES[server], database: undefined });
  await client.query('CREATE DATABASE IF NOT EXISTS test');
  await client.query('USE test');
  return {
    observe: async (text: string) => (await client.query(text))[0] as any[],
    end: () => client.end(),
  };
}
