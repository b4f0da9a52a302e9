// postgres.js: an instance or one of its transactions.
import { has, inCallback, type Connect } from './connection.js';

interface Sql {
  unsafe(sql: string): unknown;
  begin(body: unknown): unknown;
  savepoint(body: unknown): unknown;
}

export const postgres = (db: unknown): Connect<Sql> => {
  const inside = has<Sql>(db, 'unsafe', 'savepoint');
  return (
    (inside || has<Sql>(db, 'unsafe', 'begin')) &&
    (() => ({
      dialect: 'pg',
      inside,
      run: (sql, handle) => handle.unsafe(sql),
      begin: () => inCallback((body) => db.begin(body)),
      // Any query that fails on a handle fails that handle's scope, so a savepoint needs its own.
      savepoint: (outer) => inCallback((body) => outer.savepoint(body)),
    }))
  );
};
