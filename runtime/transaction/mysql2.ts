// mysql2's promise API: a connection or a pool.
import { has, type Connect } from './connection.js';

interface Client {
  /** Only the promise API has it. */
  readonly Promise: unknown;
  readonly connection: object;
  readonly beginTransaction: unknown;
  query(sql: string): Promise<[{ serverStatus: number }]>;
  destroy(): void;
  release(): void;
}

interface Pool {
  readonly Promise: unknown;
  getConnection(): Promise<Client>;
}

export const mysql2 = (db: unknown): Connect<Client> => {
  const pooled = has<Pool>(db, 'Promise', 'getConnection');
  return (
    (pooled || has<Client>(db, 'Promise', 'beginTransaction')) &&
    (async () => {
      const client = pooled ? await db.getConnection() : db;
      return {
        dialect: 'mysql',
        handle: client,
        key: client.connection,
        // A second BEGIN would commit what the user has begun, which the lowest bit shows.
        adopts: !pooled && (await client.query('DO 0'))[0].serverStatus & 1,
        run: (sql) => client.query(sql),
        discard: () => client.destroy(),
        release: () => pooled && client.release(),
      };
    })
  );
};
