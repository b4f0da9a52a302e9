import { isUnanswered } from '../causes.js';
import { savepointStatements } from '../scopes.js';
import type { Monitor, Sql } from './Dialect.js';

/**
 * For a database that no statement can ask whether it is in a transaction. A savepoint is set at the
 * start, and is gone at the end if the transaction is.
 */
export async function markerMonitor(sql: Sql): Promise<Monitor> {
  const marker = savepointStatements();
  await sql.execute(marker.begin);
  return releasing(() => sql.execute(marker.commit));
}

/** The monitor of a savepoint that has been set. */
export function releasing(release: () => Promise<unknown>): Monitor {
  return {
    async state() {
      try {
        await release();
        return 'open';
      } catch (error) {
        if (isUnanswered(error)) throw error;
        return 'ended';
      }
    },
  };
}
