// What a caller is told where a block could not be kept inside a transaction. Each piece of advice must
// be safe for the library that gets it.
import { isFunction, isThenable, type Probe } from '../protocol/guards.js';

const ADAPT =
  'pass an object whose begin, commit and rollback methods call those of one connection of the library';

export function unknownLibrary(db: unknown): TypeError {
  if (isThenable(db)) return new TypeError('transaction() got a promise of a database; await it');
  const probe = db as Probe;
  if (isFunction(probe?.startSession) && probe.connection) {
    return new TypeError('transaction() needs a connection of Mongoose; pass mongoose.connection');
  }
  // `scoped` is not offered: a library may keep its transaction in async context, which no block gets.
  return new TypeError(
    'transaction() expected a known database, or an object with begin, commit and rollback methods. ' +
      `For another library, ${ADAPT}`,
  );
}

export const unknownServer = (library: string): TypeError =>
  new TypeError(
    `transaction() knows ${library} only on PostgreSQL, MySQL, MariaDB and SQLite. For another server, ${ADAPT}`,
  );

/** For a library that finds its transaction in async context, which cannot reach a block. */
export const ambientTransaction = (what: string, instead: string): Error =>
  new Error(
    `transaction() cannot serve ${what}: queries that count on it would run outside the transaction. ${instead}`,
  );
