// knex: an instance, or a transaction that the user has begun.
import { has, type Connect } from './connection.js';

interface Knex {
  readonly client: { readonly dialect: string };
  readonly isTransaction?: boolean;
  readonly parentTransaction?: unknown;
  readonly executionPromise: Promise<unknown>;
  raw(sql: string): unknown;
  transaction(): Promise<Knex>;
  commit(): unknown;
  rollback(): unknown;
}

export const knex = (db: unknown): Connect<Knex> =>
  has<Knex>(db, 'raw', 'client', 'transaction') &&
  (() => ({
    dialect: db.client.dialect,
    adopts: db.isTransaction,
    careless: !db.parentTransaction,
    run: (sql, handle) => handle.raw(sql),
    async begin() {
      const trx = db.isTransaction ? db : await db.transaction();
      return [
        trx,
        async () => {
          await trx.commit();
          // Only this tells of a COMMIT that failed.
          await trx.executionPromise;
        },
        () => trx.rollback(),
      ];
    },
  }));
