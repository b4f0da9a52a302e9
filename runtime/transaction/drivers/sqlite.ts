// The synchronous SQLite drivers: better-sqlite3, node:sqlite and sql.js.
import { isFunction } from '../../protocol/guards.js';
import type { Callable } from '../../protocol/types.js';
import type { State } from '../dialects/Dialect.js';
import { override } from '../override.js';
import { has } from '../recognize.js';
import type { Driver } from './Driver.js';

export interface SqliteDatabase {
  /** better-sqlite3 */
  readonly inTransaction?: boolean;
  /** node:sqlite, from Node 22.16 */
  readonly isTransaction?: boolean;
  exec(text: string): unknown;
  prepare(text: string): { all(): unknown };
}

export const tellsTransaction = (value: unknown): value is SqliteDatabase =>
  has<SqliteDatabase>(value, 'exec', 'prepare', 'inTransaction');

export function isInTransaction(db: Partial<SqliteDatabase>, run: (text: string) => void): boolean {
  const told = db.inTransaction ?? db.isTransaction;
  if (told !== undefined) return told;
  try {
    run('BEGIN');
  } catch {
    return true;
  }
  run('ROLLBACK');
  return false;
}

/** The methods of a database or a prepared statement that run SQL, in any of the drivers. */
const RUNNING = ['exec', 'run', 'get', 'all', 'step'];

/** By database. A library that caches statements runs them in later blocks too. */
const listeners = /* @__PURE__ */ new WeakMap<object, (error: unknown) => void>();

/**
 * Calls `listener` when a statement fails, before its sender hears of it, and gives the function that
 * stops this. No driver passes on SQLite's rollback hook, so it stands in front of their methods.
 * Without that, the statements after a caught `INSERT OR ROLLBACK` commit one by one.
 */
export function watchFailures(db: object, listener: (error: unknown) => void): () => void {
  function runAndTell(original: Callable, args: unknown[]): unknown {
    try {
      return original(...args);
    } catch (error) {
      listeners.get(db)?.(error);
      throw error;
    }
  }

  const watch = (runner: object): (() => void)[] =>
    RUNNING.filter((name) => isFunction(Reflect.get(runner, name))).map((name) =>
      override(runner, name, runAndTell),
    );

  const outer = listeners.get(db);
  listeners.set(db, listener);
  const restorers = watch(db);
  restorers.push(
    override(db, 'prepare', (prepare, args) => {
      const statement = prepare(...args) as object;
      watch(statement);
      return statement;
    }),
  );

  return () => {
    if (outer) listeners.set(db, outer);
    else listeners.delete(db);
    for (const restore of restorers.splice(0)) restore();
  };
}

/** better-sqlite3, beneath an asynchronous library. */
export class SqliteDriver implements Driver {
  onEnded: Driver['onEnded'];
  readonly #db: SqliteDatabase;
  #stopWatching: (() => void) | undefined;

  constructor(db: SqliteDatabase) {
    this.#db = db;
    this.#stopWatching = watchFailures(db, (error) => {
      if (!db.inTransaction && this.onEnded?.(error)) db.exec('BEGIN');
    });
  }

  async state(): Promise<State> {
    return this.#db.inTransaction ? 'open' : 'ended';
  }

  async discard(): Promise<void> {
    if (this.#db.inTransaction) this.#db.exec('ROLLBACK');
  }

  close(): void {
    this.#stopWatching?.();
    this.#stopWatching = undefined;
  }
}
