// How a careful user runs a transaction without ts-with, where that takes more than one call.
import type { Server } from './connect.js';
import { ignore } from './helpers.js';
import type { Body } from './libraries.js';

export interface Modes {
  isolationLevel?: 'serializable';
  readOnly?: boolean;
}

export const inSql = ({ isolationLevel, readOnly }: Modes) =>
  [isolationLevel && `isolation level ${isolationLevel}`, readOnly && 'read only']
    .filter(Boolean)
    .join(' ');

async function ending(
  tx: any,
  body: Body,
  commit: () => unknown,
  rollback: () => Promise<unknown>,
) {
  try {
    await body(tx);
    await commit();
  } catch (error) {
    await rollback().catch(ignore);
    throw error;
  }
}

export async function plainSql(db: any, body: Body, modes: Modes, server: Server) {
  const pooled = db.getConnection
    ? await db.getConnection()
    : 'idleCount' in db && (await db.connect());
  const tx = pooled || db;
  tx.on('error', ignore);
  try {
    if (server === 'PostgreSQL') await tx.query(`BEGIN ${inSql(modes)}`);
    else {
      const { isolationLevel, readOnly } = modes;
      if (isolationLevel) await tx.query(`SET TRANSACTION ${inSql({ isolationLevel })}`);
      await tx.query(`START TRANSACTION ${inSql({ readOnly })}`);
    }
    await ending(
      tx,
      body,
      () => tx.query('COMMIT'),
      () => tx.query('ROLLBACK'),
    );
  } finally {
    tx.off('error', ignore);
    if (pooled) pooled.release();
  }
}

let savepoints = 0;

export async function plainSavepoint(tx: any, body: Body, run = (text: string) => tx.query(text)) {
  const name = `SAVEPOINT own_${++savepoints}`;
  await run(name);
  await ending(
    tx,
    body,
    () => run(`RELEASE ${name}`),
    async () => run(`ROLLBACK TO ${name}`),
  );
}

/** In SQLite, the outermost savepoint is a transaction. */
export function plainSqlSync(db: any, body: Body) {
  const name = `SAVEPOINT own_${++savepoints}`;
  db.exec(name);
  try {
    body(db);
    db.exec(`RELEASE ${name}`);
  } catch (error) {
    try {
      db.exec(`ROLLBACK TO ${name}; RELEASE ${name}`);
    } catch {}
    throw error;
  }
}

export const begun = (tx: any, body: Body) =>
  ending(
    tx,
    body,
    () => tx.commit(),
    () => tx.rollback(),
  );

export const knexBegun = (tx: any, body: Body) =>
  ending(
    tx,
    body,
    () => tx.commit().then(() => tx.executionPromise),
    () => tx.rollback(),
  );

export const kyselyBegun = (tx: any, body: Body) =>
  ending(
    tx,
    body,
    () => tx.commit().execute(),
    () => tx.rollback().execute(),
  );

export function kysely(db: any, body: Body, { isolationLevel, readOnly }: Modes) {
  let builder = db.transaction();
  if (isolationLevel) builder = builder.setIsolationLevel(isolationLevel);
  if (readOnly) builder = builder.setAccessMode?.('read only') ?? builder;
  return builder.execute(body);
}

export function drizzle(db: any, body: Body, { isolationLevel, readOnly }: Modes) {
  const config = { isolationLevel, accessMode: readOnly ? 'read only' : undefined };
  return db.transaction(body, isolationLevel || readOnly ? config : undefined);
}

export function pgPromise(db: any, body: Body, { isolationLevel, readOnly }: Modes) {
  const { TransactionMode, isolationLevel: levels } = db.$config.pgp.txMode;
  const tiLevel = isolationLevel ? levels.serializable : levels.none;
  return db.tx({ mode: new TransactionMode({ tiLevel, readOnly }) }, body);
}

export const typeorm = (db: any, body: Body, { isolationLevel }: Modes) =>
  isolationLevel ? db.transaction('SERIALIZABLE', body) : db.transaction(body);

export const prisma = (db: any, body: Body, { isolationLevel }: Modes) =>
  db.$transaction(body, isolationLevel ? { isolationLevel: 'Serializable' } : {});
