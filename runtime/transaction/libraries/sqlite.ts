// better-sqlite3, node:sqlite and sql.js.
import { isThenable } from '../../protocol/guards.js';
import { isInTransaction, type SqliteDatabase } from '../drivers/sqlite.js';
import { refuseLibraryOptions } from '../options.js';
import { has } from '../recognize.js';
import type { SyncSource } from '../SyncTransactionBlock.js';

interface Database extends SqliteDatabase {
  /** node:sqlite */
  readonly createSession?: unknown;
  /** sql.js */
  readonly getRowsModified?: unknown;
}

function isDatabase(db: unknown): db is Database {
  const marks = ['inTransaction', 'createSession', 'getRowsModified'] as const;
  if (!marks.some((mark) => has<Database>(db, 'exec', mark))) return false;
  // Some asynchronous drivers copy better-sqlite3's shape.
  return !isThenable((db as Database).exec(''));
}

export function syncSqlite(db: unknown): SyncSource | undefined {
  if (!isDatabase(db)) return undefined;
  return {
    library: 'SQLite',
    db,
    connection: db,
    isInTransaction: () => isInTransaction(db, (text) => db.exec(text)),
    execute: (text) => db.exec(text),
    select: (text) =>
      db.getRowsModified
        ? (db.exec(text) as [{ values: unknown }])[0].values
        : db.prepare(text).all(),
    beginning(options) {
      refuseLibraryOptions('the SQLite driver', options);
      return { statement: options.immediate ? 'BEGIN IMMEDIATE' : 'BEGIN', handle: () => db };
    },
  };
}
