// Kysely: an instance, a callback's transaction, or a transaction that the user has begun.
import type { Body } from '../../managers/park.js';
import { askServer } from '../dialects/askServer.js';
import type { Dialect, Sql } from '../dialects/Dialect.js';
import { sqlite } from '../dialects/sqlite.js';
import { unchecked } from '../dialects/unchecked.js';
import { handleHasEnded } from '../errors.js';
import { refuseLibraryOptions, remainingWithReadOnly, type Options } from '../options.js';
import { has } from '../recognize.js';
import { callbackScope, commitOrRollBack, sqlSavepoint, whenEnding } from '../scopes.js';
import type { Scope, Source } from '../Source.js';

interface Builder {
  setIsolationLevel(level: string): Builder;
  /** From version 0.28. */
  setAccessMode?(mode: string): Builder;
  execute(body: Body<Kysely>): unknown;
}

interface Command {
  execute(): Promise<unknown>;
}

interface Kysely {
  readonly isTransaction: boolean;
  getExecutor(): {
    /** The same object for an instance, its copies and its transactions. */
    readonly adapter: object;
    provideConnection(use: (connection: object) => Promise<object>): Promise<object>;
  };
  executeQuery(query: object): Promise<{ rows: unknown }>;
  withPlugin(plugin: object): Kysely;
  transaction(): Builder;
  /** Only a transaction that the user has begun has these. */
  commit?(): Command;
  rollback?(): Command;
}

function sqlOn(handle: Kysely): Sql {
  // This is what CompiledQuery.raw gives, which we cannot import.
  const run = async (sql: string): Promise<unknown> => {
    const query = { kind: 'RawNode', sqlFragments: [sql], parameters: [] };
    const queryId = { queryId: 'ts-with' };
    return (await handle.executeQuery({ sql, query, queryId, parameters: [] })).rows;
  };
  return { execute: run, select: run };
}

export function kysely(db: unknown): Source<Kysely> | undefined {
  if (!has<Kysely>(db, 'getExecutor', 'isTransaction')) return undefined;
  const executor = db.getExecutor();
  return {
    library: 'Kysely',
    db,
    // `withSchema` and the like copy a transaction, and a copy must not commit it.
    findConnection: db.isTransaction
      ? () => executor.provideConnection(async (connection) => connection)
      : undefined,
    // A dialect of Kysely's has no name but that of its class, which a minifier changes.
    dialect: async () =>
      (await askServer(executor.adapter, sqlOn(db))) ?? (db.commit ? unchecked : undefined),
    isInTransaction: () => db.isTransaction,
    sql: sqlOn,
    begin: (options, dialect) => begin(db, options, dialect),
    ...(db.commit && { adopt: () => adopt(db) }),
    savepoint: (outer) => sqlSavepoint(outer, sqlOn(outer)),
  };
}

async function begin(db: Kysely, options: Options, dialect: Dialect): Promise<Scope<Kysely>> {
  refuseLibraryOptions('Kysely', options);
  const { isolationLevel, readOnly } = options;
  let builder = db.transaction();
  if (isolationLevel) builder = builder.setIsolationLevel(isolationLevel);
  // Kysely's SQLite driver takes the access mode and ignores it.
  const withAccessMode = readOnly && dialect !== sqlite && builder.setAccessMode?.('read only');
  const scope = await callbackScope<Kysely>((body) => (withAccessMode || builder).execute(body));
  return {
    ...refusingLateQueries(scope),
    remaining: withAccessMode ? {} : remainingWithReadOnly(options, isolationLevel),
  };
}

/** Older versions run a late query on the connection that they have given back. */
function refusingLateQueries(scope: Scope<Kysely>): Scope<Kysely> {
  let hasEnded = false;
  const handle = scope.handle.withPlugin({
    transformQuery({ node }: { node: unknown }) {
      if (hasEnded) throw handleHasEnded();
      return node;
    },
    transformResult: async ({ result }: { result: unknown }) => result,
  });
  return whenEnding({ ...scope, handle }, () => (hasEnded = true));
}

function adopt(trx: Kysely): Scope<Kysely> {
  const rollback = (): Promise<unknown> => trx.rollback!().execute();
  return {
    handle: trx,
    commit: () => commitOrRollBack(() => trx.commit!().execute(), rollback),
    rollback,
  };
}
