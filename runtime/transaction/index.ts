import { oneAtATime, oneAtATimeSync } from '../managers/oneAtATime.js';
import type { Commits } from '../protocol/traits.js';
import type { AsyncContextManager, DualContextManager, Immediate } from '../protocol/types.js';
import { TransactionBlock } from './TransactionBlock.js';
import { beginsOtherwise, customTransaction, isTransactional } from './custom.js';
import { drizzle } from './libraries/drizzle.js';
import { syncDrizzle } from './libraries/drizzleSync.js';
import { knex } from './libraries/knex.js';
import { kysely } from './libraries/kysely.js';
import { mikroOrm } from './libraries/mikroOrm.js';
import { mongoDb } from './libraries/mongoDb.js';
import { mysql2 } from './libraries/mysql2.js';
import { pg } from './libraries/pg.js';
import { pglite } from './libraries/pglite.js';
import { pgPromise } from './libraries/pgPromise.js';
import { postgresJs } from './libraries/postgresJs.js';
import { prisma } from './libraries/prisma.js';
import { sequelize } from './libraries/sequelize.js';
import { syncSqlite } from './libraries/sqlite.js';
import { typeorm } from './libraries/typeorm.js';
import { checkedOptions, type TransactionOptions } from './options.js';
import { unknownLibrary } from './refusals.js';
import type { Source } from './Source.js';
import { SyncTransactionBlock } from './SyncTransactionBlock.js';
import type {
  AsyncLibrary,
  HandleOf,
  LibraryOptionsOf,
  SyncDriver,
  SyncDrizzle,
  Transactional,
} from './types.js';

/** Each gives `undefined` for an object that is not its library's. */
type Library = (db: unknown) => Source | undefined;

/** These have objects with `commit` and `rollback` of their own. */
const WITH_COMMIT: Library[] = [knex, kysely, sequelize, mikroOrm, mysql2];
/** An object of these to which the user has added both methods is the user's own. */
const WITHOUT_COMMIT: Library[] = [
  prisma,
  pg,
  pglite,
  postgresJs,
  pgPromise,
  drizzle,
  typeorm,
  mongoDb,
];

/** What an object with `commit` and `rollback` can do. */
type CustomOptions = Pick<TransactionOptions, 'rollbackOnly' | 'adopt' | 'signal'>;

type Known = SyncDriver | SyncDrizzle | AsyncLibrary;

/**
 * Runs a block in a transaction of `db`, and binds the library's own handle for it. A throw rolls
 * back, and any other exit commits. On a handle that a block has bound, it is a savepoint.
 */
export function transaction<D extends SyncDriver>(
  db: D,
  options?: TransactionOptions,
): DualContextManager<D> & Commits;
export function transaction<D extends SyncDrizzle>(
  db: D,
  options?: TransactionOptions<LibraryOptionsOf<D>>,
): DualContextManager<HandleOf<D>> & Commits;
export function transaction<D extends AsyncLibrary>(
  db: D,
  options?: TransactionOptions<LibraryOptionsOf<D>>,
): AsyncContextManager<HandleOf<D>> & Commits;
/** Calls `db.begin()` if there is one; then `db.rollback()` after a throw, else `db.commit()`. */
export function transaction<D extends Transactional<Immediate>>(
  db: D,
  options?: CustomOptions,
): DualContextManager<D> & Commits;
export function transaction<D extends Transactional>(
  db: D,
  options?: CustomOptions,
): AsyncContextManager<D> & Commits;
// A call that fits no signature gets the error of the last. This one fits every database, so that the
// error is at the option that is wrong.
export function transaction<D extends Known | Transactional>(
  db: D,
  options: [D] extends [Known] ? TransactionOptions<LibraryOptionsOf<D>> : CustomOptions,
): AsyncContextManager<HandleOf<D>> & Commits;
export function transaction(db: unknown, given: unknown = {}): AsyncContextManager {
  const options = checkedOptions(given);
  const isCustom = isTransactional(db);

  const syncSource = isCustom ? undefined : (syncSqlite(db) ?? syncDrizzle(db));
  if (syncSource)
    return oneAtATimeSync('transaction', () => new SyncTransactionBlock(syncSource, options));

  const libraries = isCustom ? WITH_COMMIT : [...WITH_COMMIT, ...WITHOUT_COMMIT];
  const library = libraries.find((recognise) => recognise(db));
  // A manager may be entered again later, when the state of `db` is another.
  if (library)
    return oneAtATime('transaction', () => TransactionBlock.enter(library(db)!, options));

  if (!isCustom || beginsOtherwise(db)) throw unknownLibrary(db);
  return customTransaction(db, options);
}
