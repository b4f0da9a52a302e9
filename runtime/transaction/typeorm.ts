// TypeORM: a data source, an entity manager or a query runner.
import { has, type Connect } from './connection.js';

interface DataSource {
  readonly options: { readonly type: string; readonly isolationLevel?: string };
  createQueryRunner(): Runner;
}

interface Manager {
  /** The data source. */
  readonly connection: DataSource;
  readonly queryRunner?: Runner;
  readonly getRepository: unknown;
  readonly transaction: unknown;
}

interface Runner {
  readonly manager: Manager;
  readonly isTransactionActive: boolean;
  query(sql: string): unknown;
  startTransaction(): unknown;
  commitTransaction(): unknown;
  rollbackTransaction(): Promise<void>;
  release(): unknown;
}

export const typeorm = (db: unknown): Connect => {
  const isRunner = has<Runner>(db, 'manager', 'rollbackTransaction');
  return (
    (isRunner || has<Manager>(db, 'getRepository', 'transaction')) &&
    (() => {
      const manager = (db as Partial<Runner>).manager ?? (db as Manager);
      const { type, isolationLevel } = manager.connection.options;
      const given = manager.queryRunner;
      const runner = given ?? manager.connection.createQueryRunner();
      return {
        dialect: type,
        isolationLevel,
        key: runner,
        inside: given?.isTransactionActive,
        run: (sql) => runner.query(sql),
        begin: async () => (
          await runner.startTransaction(),
          [
            isRunner ? db : runner.manager,
            () => runner.commitTransaction(),
            // If SQLite has rolled back by itself, the runner is stuck until it has one to roll back.
            () =>
              runner
                .rollbackTransaction()
                .catch(async () => (await runner.query('BEGIN'), runner.rollbackTransaction())),
          ]
        ),
        release: () => given ?? runner.release(),
      };
    })
  );
};
