// Drizzle: a database or one of its transactions.
import { has, inCallback, type Connect, type Connection } from './connection.js';
import { mysql2 } from './mysql2.js';
import { pg } from './pg.js';

interface Session {
  readonly client: object;
  transaction(body: unknown): unknown;
}

interface Drizzle {
  readonly session: Session;
  readonly dialect: { readonly constructor: Record<symbol, string> };
  readonly resultKind?: string;
  /** Only a transaction has it. */
  readonly rollback?: unknown;
  execute?(sql: string): unknown;
  run(sql: string): unknown;
  transaction(body: (tx: Drizzle) => unknown): unknown;
}

export const drizzle = (db: unknown): Connect<Drizzle> =>
  has<Drizzle>(db, 'session', 'dialect', 'transaction') &&
  (db.resultKind === 'sync'
    ? // A synchronous callback cannot wait for a block, but the handle that it gets stays usable.
      () => ({
        dialect: 'sqlite',
        handle: db.rollback ? db : (db.transaction((tx) => tx) as Drizzle),
        key: db.session.client,
        inside: db.rollback,
        run: (sql) => db.run(sql),
      })
    : async () => {
        // Left to take its own connection, Drizzle neither hears that it dropped nor returns one
        // whose BEGIN failed.
        const connect = !db.rollback && (pg(db.session.client) || mysql2(db.session.client));
        const held = (connect && (await connect())) as Connection<never> | false;
        return {
          ...held,
          dialect: db.dialect.constructor[Symbol.for('drizzle:entityKind')]!,
          inside: db.rollback,
          run: (sql, handle) => (handle.execute ? handle.execute(sql) : handle.run(sql)),
          begin: () =>
            inCallback((body) =>
              (held
                ? ({ __proto__: db.session, client: held.handle } as unknown as Session)
                : db.session
              ).transaction(body),
            ),
          savepoint: (outer) => inCallback((body) => outer.transaction(body)),
        };
      });
