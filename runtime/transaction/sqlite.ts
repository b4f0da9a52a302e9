// The synchronous SQLite drivers: better-sqlite3, node:sqlite and sql.js.
import { isThenable } from '../protocol/guards.js';
import { has, type Connect } from './connection.js';

interface Database {
  readonly inTransaction?: boolean;
  readonly isTransaction?: boolean;
  readonly createSession?: unknown;
  readonly getRowsModified?: unknown;
  exec(sql: string): unknown;
}

export const sqlite = (db: unknown): Connect =>
  (['inTransaction', 'createSession', 'getRowsModified'] as const).some((member) =>
    has<Database>(db, 'exec', member),
  ) &&
  // Some async drivers copy better-sqlite3's shape.
  !isThenable((db as Database).exec('')) &&
  (() => ({
    dialect: 'sqlite',
    key: db as object,
    inside: (db as Database).inTransaction ?? (db as Database).isTransaction,
    run: (sql) => (db as Database).exec(sql),
  }));
