// Drizzle on a synchronous SQLite driver: a database or one of its transactions.
import { isInTransaction, type SqliteDatabase } from '../drivers/sqlite.js';
import { has } from '../recognize.js';
import type { SyncSource } from '../SyncTransactionBlock.js';

interface Drizzle {
  readonly session: { readonly client: Partial<SqliteDatabase> };
  readonly resultKind: string;
  /** Only a transaction has it. */
  readonly rollback?: unknown;
  run(text: string): unknown;
  values(text: string): unknown;
  transaction(body: (tx: object) => object): object;
}

const BEGIN = /* @__PURE__ */ new Map([
  ['deferred', 'BEGIN'],
  ['immediate', 'BEGIN IMMEDIATE'],
  ['exclusive', 'BEGIN EXCLUSIVE'],
]);

export function syncDrizzle(db: unknown): SyncSource | undefined {
  if (!has<Drizzle>(db, 'session', 'resultKind', 'transaction')) return undefined;
  if (db.resultKind !== 'sync') return undefined;
  const { client } = db.session;
  const execute = (text: string): unknown => db.run(text);

  // The callback cannot wait for a block, but the handle that it gets stays usable.
  const newHandle = (): object => (db.rollback ? db : db.transaction((tx) => tx));

  return {
    library: 'Drizzle',
    db,
    connection: client,
    isInstance: !db.rollback,
    isInTransaction: () => isInTransaction(client, execute),
    execute,
    select: (text) => db.values(text),
    beginning({ immediate, libraryOptions }) {
      const { behavior = 'deferred' } = (libraryOptions ?? {}) as { behavior?: string };
      const statement = BEGIN.get(immediate ? 'immediate' : behavior);
      if (!statement) {
        throw new TypeError(
          `transaction(): behavior must be one of ${[...BEGIN.keys()].join(', ')}`,
        );
      }
      // Where the driver has a method for transactions, Drizzle's can nest in ours. What a wrapper
      // round it writes is then part of the block.
      if ('transaction' in client) return { statement, handle: newHandle };
      const handle = newHandle();
      return { statement, handle: () => handle };
    },
  };
}
