// MongoDB: a client, a connection of Mongoose, or a session.
import type { Body } from '../../managers/park.js';
import { mongodb, refuseSavepoint } from '../dialects/mongodb.js';
import { has } from '../recognize.js';
import { ambientTransaction } from '../refusals.js';
import { callbackScope } from '../scopes.js';
import type { Source } from '../Source.js';

interface Session {
  inTransaction(): boolean;
  withTransaction(body: Body<Session>, options: unknown): Promise<unknown>;
}

interface Client {
  readonly db: unknown;
  withSession(use: (session: Session) => Promise<unknown>): unknown;
}

interface MongooseConnection {
  readonly base: { get(option: string): unknown };
  readonly getClient: unknown;
  transaction(body: Body<Session>, options: unknown): unknown;
}

type Begin = (body: Body<Session>, options: unknown) => unknown;

const isSession = (db: unknown): db is Session =>
  has<Session>(db, 'withTransaction', 'inTransaction');

function methodOf(db: unknown): Begin | undefined {
  if (isSession(db)) return (body, options) => db.withTransaction(body, options);
  if (has<MongooseConnection>(db, 'base', 'getClient', 'transaction')) {
    return (body, options) => {
      refuseAmbient(db);
      return db.transaction(body, options);
    };
  }
  if (has<Client>(db, 'withSession', 'db')) {
    return (body, options) => db.withSession((session) => session.withTransaction(body, options));
  }
  return undefined;
}

function refuseAmbient(connection: MongooseConnection): void {
  if (!connection.base.get('transactionAsyncLocalStorage')) return;
  throw ambientTransaction(
    "Mongoose's transactionAsyncLocalStorage",
    'Write transaction(connection.getClient()) as session, and give each operation { session }',
  );
}

/** The driver keeps the commit's error to itself, and calls back again only if that had this label. */
const transientCommit = (): Error =>
  Object.assign(new Error('MongoDB refused the commit with a transient error'), {
    errorLabels: ['TransientTransactionError'],
  });

export function mongoDb(db: unknown): Source<Session> | undefined {
  const begin = methodOf(db);
  if (!begin) return undefined;
  return {
    library: 'MongoDB',
    db: db as object,
    connection: isSession(db) ? db : undefined,
    dialect: () => mongodb,
    isInTransaction: () => isSession(db) && db.inTransaction(),
    sql: () => ({ execute: () => Promise.reject(new Error('MongoDB has no SQL')) }),
    async begin({ libraryOptions }) {
      const scope = await callbackScope<Session>(
        (body) => begin(body, libraryOptions),
        transientCommit,
      );
      return { ...scope, hasEnded: () => !scope.handle.inTransaction() };
    },
    savepoint: refuseSavepoint,
  };
}
