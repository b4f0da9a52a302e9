import type { Body } from '../../managers/park.js';

/** A database of Drizzle on an asynchronous driver, or one of its transactions. */
export interface Drizzle {
  readonly session: { client: object };
  readonly dialect: { readonly constructor: Record<symbol, string> };
  /** Only a transaction has it. */
  readonly rollback?: unknown;
  transaction(body: Body<Drizzle>, config?: object): unknown;
  /** For the servers. SQLite has the other two. */
  execute?(text: string): PromiseLike<unknown>;
  run(text: string): PromiseLike<unknown>;
  values(text: string): PromiseLike<unknown>;
}
