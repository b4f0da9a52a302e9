// Kysely: an instance, a callback's transaction, or a transaction that the user has begun.
import { has, inCallback, type Connect } from './connection.js';

interface Command {
  execute(body?: unknown): unknown;
}

interface Kysely {
  readonly isTransaction: boolean;
  getExecutor(): {
    readonly adapter: {
      readonly supportsReturning: boolean;
      readonly supportsTransactionalDdl: boolean;
    };
    provideConnection(use: (connection: object) => object): Promise<object>;
  };
  executeQuery(query: object): unknown;
  transaction(): Command;
  commit?(): Command;
  rollback(): Command;
}

export const kysely = (db: unknown): Connect<Kysely> =>
  has<Kysely>(db, 'getExecutor', 'isTransaction') &&
  (async () => {
    const executor = db.getExecutor();
    const { supportsReturning, supportsTransactionalDdl } = executor.adapter;
    const adopts = !!db.commit;
    return {
      // A dialect has no name but that of its class, which a minifier changes.
      dialect: supportsTransactionalDdl
        ? supportsReturning
          ? 'pg'
          : ''
        : supportsReturning
          ? 'sqlite'
          : 'mysql',
      // `withSchema` and the like copy a transaction, and a copy must not commit it.
      key: adopts ? await executor.provideConnection((connection) => connection) : undefined,
      inside: db.isTransaction && !adopts,
      adopts,
      run: (sql, handle) => handle.executeQuery({ sql, parameters: [], query: {}, queryId: {} }),
      begin: () =>
        adopts
          ? [db, () => db.commit!().execute(), () => db.rollback().execute()]
          : inCallback((body) => db.transaction().execute(body)),
    };
  });
