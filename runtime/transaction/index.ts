import { around } from '../managers/around.js';
import { isFunction, type Probe } from '../protocol/guards.js';
import { oneAtATime } from '../managers/oneAtATime.js';
import type {
  AsyncContextManager,
  Callable,
  DualContextManager,
  Immediate,
} from '../protocol/types.js';
import { unknownLibrary, type Connect } from './connection.js';
import { drizzle } from './drizzle.js';
import { knex } from './knex.js';
import { kysely } from './kysely.js';
import { modesOf, type TransactionOptions } from './modes.js';
import { mysql2 } from './mysql2.js';
import { drive, open } from './open.js';
import { pg } from './pg.js';
import { pglite } from './pglite.js';
import { postgres } from './postgres.js';
import { sequelize } from './sequelize.js';
import { sqlite } from './sqlite.js';
import { typeorm } from './typeorm.js';
import type { AsyncLibrary, HandleOf, SyncDriver, SyncDrizzle, Transactional } from './types.js';

/**
 * Runs a block in a transaction of `db`, and binds the library's own handle for it. A throw rolls
 * back, and any other exit commits. On a handle that a block has bound, it is a savepoint.
 */
export function transaction<D extends SyncDriver>(
  db: D,
  options?: TransactionOptions,
): DualContextManager<D>;
export function transaction<D extends SyncDrizzle>(
  db: D,
  options?: TransactionOptions,
): DualContextManager<HandleOf<D>>;
export function transaction<D extends AsyncLibrary>(
  db: D,
  options?: TransactionOptions,
): AsyncContextManager<HandleOf<D>>;
/** Calls `db.begin()` if there is one; then `db.rollback()` after a throw, else `db.commit()`. */
export function transaction<D extends Transactional<Immediate>>(db: D): DualContextManager<D>;
export function transaction<D extends Transactional>(db: D): AsyncContextManager<D>;
export function transaction(db: Probe, options: TransactionOptions = {}): AsyncContextManager {
  const modes = modesOf(options);
  // A driver to which the user has added these methods is the user's own object.
  const isOwn = isFunction(db?.commit) && isFunction(db.rollback);
  const sync = !isOwn && (sqlite(db) || (db?.resultKind === 'sync' && drizzle(db)));
  const connect: Connect<never> | Connect =
    sync ||
    knex(db) ||
    kysely(db) ||
    sequelize(db) ||
    (!db?.begin && mysql2(db)) ||
    (!isOwn && (pg(db) || pglite(db) || postgres(db) || drizzle(db) || typeorm(db)));
  if (connect) return oneAtATime(() => drive(open(db!, connect, options)), sync);

  // Where the method that begins has another name, the block would run outside any transaction.
  if (!isOwn || modes || (!db.begin && (db.beginTransaction ?? db.startTransaction)))
    return unknownLibrary();
  return around(
    db,
    () => isFunction(db.begin) && db.begin(),
    (type) => (type ? (db.rollback as Callable)() : (db.commit as Callable)()),
  );
}
