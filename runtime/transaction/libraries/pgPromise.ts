// pg-promise: a database, a task, a transaction or a shared connection.
import type { Body } from '../../managers/park.js';
import { postgresql } from '../dialects/postgresql.js';
import type { IsolationLevel, Options } from '../options.js';
import { has } from '../recognize.js';
import { callbackScope } from '../scopes.js';
import type { Source } from '../Source.js';

interface Modes {
  readonly isolationLevel: Record<string, number>;
  readonly TransactionMode: new (mode: object) => object;
}

interface PgPromise {
  /** Only the database has it. */
  readonly $config?: { readonly pgp: { readonly txMode: Modes } };
  /** Tasks and transactions have it. */
  readonly ctx?: { readonly inTransaction: boolean };
  readonly txIf: unknown;
  result(text: string): Promise<unknown>;
  tx(body: Body<PgPromise>): unknown;
  tx(options: object, body: Body<PgPromise>): unknown;
}

/** PostgreSQL runs 'read uncommitted' as 'read committed', and pg-promise has no name for it. */
const LEVELS: Record<IsolationLevel, string> = {
  'read uncommitted': 'readCommitted',
  'read committed': 'readCommitted',
  'repeatable read': 'repeatableRead',
  serializable: 'serializable',
};

function modeOf(modes: Modes, { isolationLevel, readOnly }: Options): object {
  return new modes.TransactionMode({
    ...(isolationLevel && { tiLevel: modes.isolationLevel[LEVELS[isolationLevel]] }),
    ...(readOnly && { readOnly }),
  });
}

export function pgPromise(db: unknown): Source<PgPromise> | undefined {
  if (!has<PgPromise>(db, 'tx', 'txIf', 'result')) return undefined;
  return {
    library: 'pg-promise',
    db,
    connection: db.$config ? undefined : db,
    isInstance: !db.ctx?.inTransaction,
    dialect: () => postgresql,
    isInTransaction: () => db.ctx?.inTransaction ?? false,
    sql: (handle) => ({ execute: (text) => handle.result(text) }),
    async begin(options) {
      let own = options.libraryOptions as { mode?: object } | undefined;
      // A task cannot make a mode, and one that the user made cannot be added to.
      const modes = own?.mode ? undefined : db.$config?.pgp.txMode;
      if (modes && (options.isolationLevel ?? options.readOnly)) {
        own = { ...own, mode: modeOf(modes, options) };
      }
      const scope = await callbackScope<PgPromise>((body) =>
        own ? db.tx(own, body) : db.tx(body),
      );
      return { ...scope, remaining: modes ? {} : options };
    },
    savepoint: (outer) => callbackScope((body) => outer.tx(body)),
  };
}
