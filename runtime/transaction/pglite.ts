// PGlite: a database or one of its transactions.
import { has, inCallback, type Connect } from './connection.js';

interface Handle {
  readonly sql: unknown;
  readonly closed: boolean;
  exec(sql: string): unknown;
  transaction?(body: unknown): unknown;
}

export const pglite = (db: unknown): Connect<Handle> =>
  has<Handle>(db, 'exec', 'sql', 'closed') &&
  (() => ({
    dialect: 'pg',
    inside: !db.transaction,
    run: (sql, handle) => handle.exec(sql),
    begin: () => inCallback((body) => db.transaction!(body)),
  }));
