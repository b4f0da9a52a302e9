// What the bare drivers share. They have no way of their own to run a transaction, so we write the SQL.
import type { Sql } from '../dialects/Dialect.js';
import { leaveClean, type Driver } from '../drivers/Driver.js';
import { commitOrRollBack } from '../scopes.js';
import type { Scope } from '../Source.js';

/** A connection that a block holds. */
export interface Held<Handle> {
  readonly handle: Handle;
  readonly driver: Driver;
  readonly sql: Sql;
  /** See {@link Scope.connection}. */
  readonly connection?: object;
  /** Gives it back, where it came from a pool. */
  release?(): void;
}

/** The scope of a transaction that is open on `held`. */
export function bareScope<Handle extends object>(held: Held<Handle>): Scope<Handle> {
  const rollBack = (): Promise<unknown> => held.sql.execute('ROLLBACK');
  return {
    handle: held.handle,
    connection: held.connection,
    driver: held.driver,
    commit: () =>
      commitOrRollBack(() => held.sql.execute('COMMIT'), rollBack).finally(() => letGo(held)),
    rollback: () => rollBack().finally(() => letGo(held)),
  };
}

/** Runs the statements that begin a transaction, and gives its scope. */
export async function beginBare<Handle extends object>(
  held: Held<Handle>,
  statements: string[],
): Promise<Scope<Handle>> {
  try {
    for (const statement of statements) await held.sql.execute(statement);
  } catch (error) {
    await letGo(held);
    throw error;
  }
  return bareScope(held);
}

export async function letGo(held: Pick<Held<unknown>, 'driver' | 'release'>): Promise<void> {
  await leaveClean(held.driver);
  held.release?.();
}
