// Sequelize: an instance, or a transaction that the user has begun.
import { has, type Connect } from './connection.js';

interface Sequelize {
  readonly constructor: { readonly _cls?: unknown };
  readonly options: { readonly dialect: string; readonly isolationLevel?: string };
  readonly getDialect: unknown;
  query(sql: string, options: { transaction: Transaction }): unknown;
  transaction(): Promise<Transaction>;
}

interface Transaction {
  readonly sequelize: Sequelize;
  readonly parent?: unknown;
  readonly afterCommit: unknown;
  commit(): unknown;
  rollback(): unknown;
}

export const sequelize = (db: unknown): Connect<Transaction> => {
  const adopts = has<Transaction>(db, 'sequelize', 'afterCommit');
  return (
    (adopts || has<Sequelize>(db, 'getDialect', 'transaction')) &&
    (() => {
      const root = adopts ? db.sequelize : db;
      const { dialect, isolationLevel } = root.options;
      // Queries that count on it would run outside the transaction.
      if (!adopts && root.constructor._cls) throw new Error("Sequelize's CLS cannot reach a block");
      return {
        dialect,
        isolationLevel,
        adopts,
        careless: !(db as Transaction).parent,
        run: (sql, transaction) => root.query(sql, { transaction }),
        async begin() {
          const trx = adopts ? db : await root.transaction();
          return [trx, () => trx.commit(), () => trx.rollback()];
        },
      };
    })
  );
};
