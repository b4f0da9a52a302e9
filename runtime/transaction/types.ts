// The libraries as the checker sees them: by shape, since none of their types is imported.
import type { AfterCallback, BeforeCallback, GivenToCallback } from '../managers/methods.js';
import type { Immediate } from '../protocol/types.js';

/** Anything with `commit` and `rollback`, and perhaps `begin`. */
export interface Transactional<Result = unknown> {
  begin?(): Result;
  commit(): Result;
  rollback(): Result;
}

type With<Member extends string> = Record<Member, unknown>;
type Calls<Method extends string, Result> = Record<Method, (...args: never) => Result>;

/** better-sqlite3, node:sqlite and sql.js. */
export type SyncDriver = Calls<'exec', Immediate> &
  (With<'inTransaction'> | With<'createSession'> | With<'getRowsModified'>);

type Drizzle = With<'$with' | 'select' | 'transaction'>;

export type SyncDrizzle = Drizzle & Calls<'all', unknown[]>;

type PgPool = With<'idleCount' | 'connect'>;
type Mysql2Pool = Calls<'getConnection', PromiseLike<With<'beginTransaction'>>>;
type Kysely = With<'isTransaction' | 'selectFrom' | 'transaction'>;
type PostgresJs = With<'unsafe' | 'begin'>;
type Sequelize = With<'getQueryInterface' | 'transaction'>;
type Knex = With<'raw' | 'client' | 'transaction'>;
type Prisma = With<'$executeRawUnsafe' | '$connect' | '$transaction'>;
type MikroOrm = With<'transactional' | 'getUnitOfWork' | 'begin'>;
type PgPromise = With<'tx' | 'txIf'>;
type Mongoose = With<'getClient' | 'useDb' | 'transaction'>;
type MongoClient = With<'withSession' | 'db' | 'startSession'>;
type MongoSession = With<'withTransaction' | 'inTransaction'>;

/** The objects that a block binds as they are. */
type Handle =
  | With<'escapeIdentifier' | 'query'> // a pg client
  | (Calls<'beginTransaction', PromiseLike<void>> & With<'unprepare'>) // a mysql2 connection
  | With<'exec' | 'sql' | 'closed' | 'rollback'> // PGlite
  | With<'unsafe' | 'savepoint'> // postgres.js
  | With<'raw' | 'executionPromise'> // knex
  | (Kysely & { readonly isTransaction: true })
  | With<'afterCommit' | 'LOCK'> // Sequelize
  | With<'manager' | 'rollbackTransaction'> // a TypeORM query runner
  | MikroOrm
  | MongoSession;

/** PGlite, knex, Drizzle, Sequelize, TypeORM and Mongoose. */
type TakesCallback =
  | With<'exec' | 'sql' | 'closed' | 'transaction'>
  | Knex
  | Drizzle
  | Sequelize
  | With<'getRepository' | 'transaction'>
  | Mongoose;

export type AsyncLibrary =
  | PgPool
  | Mysql2Pool
  | Handle
  | Kysely
  | PostgresJs
  | TakesCallback
  | With<'$executeRawUnsafe'> // Prisma, or one of its transactions
  | PgPromise
  | MongoClient;

/** What a block on `D` binds. */
export type HandleOf<D> = D extends PgPool
  ? D['connect'] extends { (): PromiseLike<infer Client>; (callback: never): unknown }
    ? Client
    : never
  : D extends Calls<'getConnection', PromiseLike<infer Client extends With<'beginTransaction'>>>
    ? Client
    : D extends Handle
      ? D
      : D extends Kysely & Calls<'transaction', { execute: infer Execute }>
        ? GivenToCallback<Execute>
        : GivenToCallback<MethodOf<D>> extends infer Given
          ? [Given] extends [never]
            ? D
            : Given
          : never;

/** The library's own method that takes a callback. */
type MethodOf<D> = D extends PostgresJs
  ? D['begin']
  : D extends TakesCallback
    ? D['transaction']
    : D extends Prisma
      ? D['$transaction']
      : D extends PgPromise
        ? D['tx']
        : D extends MongoClient
          ? D['withSession']
          : D extends MongoSession
            ? D['withTransaction']
            : never;

/** The options that the library's own method takes, or `never` if it has none. */
export type LibraryOptionsOf<D> = D extends MikroOrm
  ? D['begin'] extends (options?: infer Own) => unknown
    ? Own
    : never
  : D extends MongoClient
    ? NonNullable<AfterCallback<MethodOf<HandleOf<D>>>[number]>
    : D extends PostgresJs
      ? string
      : D extends Sequelize | PgPromise
        ? Extract<BeforeCallback<MethodOf<D>>[number], object>
        : D extends Knex | Drizzle | Prisma | Mongoose | MongoSession
          ? NonNullable<AfterCallback<MethodOf<D>>[number]>
          : never;
