// pg: a client or a pool.
import { characteristics, type Sql } from '../dialects/Dialect.js';
import { postgresql } from '../dialects/postgresql.js';
import { isPgClient, PgDriver, type PgClient } from '../drivers/pg.js';
import { lease } from '../lease.js';
import { refuseLibraryOptions } from '../options.js';
import { has } from '../recognize.js';
import { sqlSavepoint } from '../scopes.js';
import type { Source } from '../Source.js';
import { beginBare, type Held } from './bare.js';

export interface PooledPgClient extends PgClient {
  release(): void;
}

interface Pool {
  readonly idleCount: number;
  connect(): Promise<PooledPgClient>;
}

export const isPgPool = (db: unknown): db is Pool => has<Pool>(db, 'idleCount', 'connect');

const sqlOn = (client: PgClient): Sql => ({ execute: (text) => client.query(text) });

export function holdPg(client: PgClient): Held<PgClient> {
  return { handle: client, driver: new PgDriver(client), sql: sqlOn(client) };
}

/** @param onRelease What the handle's own `release` does. */
export function holdPooledPg(client: PooledPgClient, onRelease?: () => void): Held<PgClient> {
  const leased = lease(client, ['query', 'end'], onRelease);
  return {
    ...holdPg(client),
    handle: leased.handle,
    release() {
      leased.end();
      client.release();
    },
  };
}

export async function isPgInTransaction(client: PgClient): Promise<boolean> {
  const driver = new PgDriver(client);
  try {
    return (await driver.state()) !== 'ended';
  } finally {
    driver.close();
  }
}

export function pg(db: unknown): Source<PgClient> | undefined {
  if (!isPgPool(db) && !isPgClient(db)) return undefined;
  return {
    library: 'pg',
    db,
    connection: isPgPool(db) ? undefined : db,
    dialect: () => postgresql,
    isInTransaction: () => !isPgPool(db) && isPgInTransaction(db),
    sql: sqlOn,
    async begin(options) {
      refuseLibraryOptions('pg', options);
      const held = isPgPool(db) ? holdPooledPg(await db.connect()) : holdPg(db);
      return beginBare(held, [`BEGIN ${characteristics(options)}`.trim()]);
    },
    savepoint: (outer) => sqlSavepoint(outer, sqlOn(outer)),
    driverOf: (client) => new PgDriver(client),
  };
}
