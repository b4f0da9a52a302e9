// pg: a client or a pool.
import { nothing } from '../managers/around.js';
import { has, type Connect } from './connection.js';

interface Client {
  readonly connectionParameters: unknown;
  query(sql: string): unknown;
  getTransactionStatus?(): string | null;
  on(event: string, listener: unknown): unknown;
  off(event: string, listener: unknown): unknown;
  end(): unknown;
  release(destroy: boolean): void;
}

interface Pool {
  readonly idleCount: number;
  connect(): Promise<Client>;
}

export const pg = (db: unknown): Connect<Client> => {
  const pooled = has<Pool>(db, 'idleCount', 'connect');
  return (
    (pooled || has<Client>(db, 'connectionParameters', 'query')) &&
    (async () => {
      const client = pooled ? await db.connect() : db;
      // Unheard, a dropped connection ends the process. The block's next query reports it.
      client.on('error', nothing);
      return {
        dialect: 'pg',
        handle: client,
        key: client,
        inside: !pooled && /T|E/.test(client.getTransactionStatus?.() as string),
        run: (sql) => client.query(sql),
        discard: () => client.end(),
        release(neverBegan): void {
          client.off('error', nothing);
          if (pooled) client.release(neverBegan);
        },
      };
    })
  );
};
