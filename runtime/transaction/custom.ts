// An object of the user's own, with `commit` and `rollback` and perhaps `begin`.
import { around } from '../managers/around.js';
import { isFunction, type Probe } from '../protocol/guards.js';
import type { DualContextManager } from '../protocol/types.js';
import { optionForBeginning, type Options } from './options.js';
import type { Transactional } from './types.js';

export const isTransactional = (db: unknown): db is Transactional =>
  isFunction((db as Probe)?.commit) && isFunction((db as Probe)?.rollback);

/** Where the method that begins has another name, the block would run outside any transaction. */
export const beginsOtherwise = (db: Transactional): boolean =>
  !db.begin && ('beginTransaction' in db || 'startTransaction' in db);

/** Marks a transaction that a block is to end. As a property, it also shows through a Proxy. */
const ADOPTED = /* @__PURE__ */ Symbol.for('tsWith.adopted');

const noSavepoints = (): Error =>
  new Error(
    'transaction() cannot make a savepoint in this transaction, and a block on it would commit ' +
      'the work of its caller. Use the transaction without a block',
  );

/** For the objects that cannot carry the mark. */
const adoptedAndSealed = /* @__PURE__ */ new WeakSet<object>();

function adopt(db: Transactional, options: Options): void {
  if (options.adopt === false || ADOPTED in db || adoptedAndSealed.has(db)) throw noSavepoints();
  if (!Reflect.defineProperty(db, ADOPTED, { configurable: true })) adoptedAndSealed.add(db);
}

function letGo(db: Transactional): void {
  Reflect.deleteProperty(db, ADOPTED);
  adoptedAndSealed.delete(db);
}

export function customTransaction<D extends Transactional>(
  db: D,
  options: Options,
): DualContextManager<D> {
  const option = optionForBeginning(options);
  if (option) {
    throw new TypeError(
      `transaction() can give ${option} only to a known database; have your begin method apply it`,
    );
  }
  return around('transaction', db, {
    // Without `begin`, the object is a transaction that has begun.
    enter: () => (typeof db.begin === 'function' ? db.begin() : adopt(db, options)),
    exit(thrown) {
      letGo(db);
      return thrown || options.rollbackOnly ? db.rollback() : db.commit();
    },
  });
}
