// The libraries as the checker sees them: by shape, since none of their types is imported.
import type { GivenToCallback } from '../managers/methods.js';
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

/** The objects that a block binds as they are. */
type Handle =
  | With<'escapeIdentifier' | 'query'> // a pg client
  | (Calls<'beginTransaction', PromiseLike<void>> & With<'unprepare'>) // a mysql2 connection
  | With<'exec' | 'sql' | 'closed' | 'rollback'> // PGlite
  | With<'unsafe' | 'savepoint'> // postgres.js
  | With<'raw' | 'executionPromise'> // knex
  | (Kysely & { readonly isTransaction: true })
  | With<'afterCommit' | 'LOCK'> // Sequelize
  | With<'manager' | 'rollbackTransaction'>; // a TypeORM query runner

/** PGlite, knex, Drizzle, Sequelize and TypeORM. */
type TakesCallback =
  | With<'exec' | 'sql' | 'closed' | 'transaction'>
  | With<'raw' | 'client' | 'transaction'>
  | Drizzle
  | Sequelize
  | With<'getRepository' | 'transaction'>;

export type AsyncLibrary = PgPool | Mysql2Pool | Handle | Kysely | PostgresJs | TakesCallback;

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
        : D extends PostgresJs
          ? GivenToCallback<D['begin']>
          : D extends TakesCallback
            ? GivenToCallback<D['transaction']>
            : never;
