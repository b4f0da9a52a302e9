import type { Driver } from './Driver.js';
import { isMysql2Connection, Mysql2Driver } from './mysql2.js';
import { isPgClient, PgDriver } from './pg.js';
import { SqliteDriver, tellsTransaction } from './sqlite.js';
import { isSqlite3, Sqlite3Driver } from './sqlite3.js';

/** Rolls back on a connection of SQLite, for a library that leaves it open after a COMMIT that fails. */
export async function rollBackSqlite(connection: unknown): Promise<void> {
  const driver = driverOf(connection);
  driver?.close();
  await driver?.discard();
}

/** The driver for a connection that is in a transaction, if it is of a kind that we know. */
export function driverOf(connection: unknown): Driver | undefined {
  if (isPgClient(connection)) return new PgDriver(connection);
  if (isMysql2Connection(connection)) return new Mysql2Driver(connection);
  if (tellsTransaction(connection)) return new SqliteDriver(connection);
  if (isSqlite3(connection)) return new Sqlite3Driver(connection);
  return undefined;
}
