import type { Dialect, Sql } from './dialects/Dialect.js';
import type { Driver } from './drivers/Driver.js';
import { TransactionLostError } from './errors.js';
import type { OpenBlocks } from './OpenBlocks.js';
import type { Scope } from './Source.js';

/** What the outermost block on a connection shares with the blocks inside it. */
export class Transaction {
  constructor(
    readonly dialect: Dialect,
    readonly driver: Driver | undefined,
    private readonly outermost: Scope,
    private readonly sql: Sql,
    private readonly blocks: OpenBlocks,
  ) {}

  /** From now on, a statement that ends the transaction has lost it. */
  watch(): void {
    if (this.driver) this.driver.onEnded = (error) => this.#onEnded(error);
  }

  /** It is the library that ends it now. */
  stopWatching(): void {
    if (this.driver) this.driver.onEnded = undefined;
  }

  /** Whether the library has ended it. The connection is then no longer ours to touch. */
  get isReleased(): boolean {
    return this.outermost.hasEnded?.() ?? false;
  }

  /** Keeps every open block from committing. */
  lose(cause: unknown): void {
    this.blocks.fail(() => new TransactionLostError(cause));
  }

  #onEnded(error: unknown): boolean {
    this.lose(error);
    // A statement that ends it without failing may be the library's, which then gives the connection away.
    if (!error || this.isReleased) return false;
    this.blocks.isFenced = true;
    return true;
  }

  /**
   * After the server has ended a transaction, each later statement would commit by itself. This begins
   * another to hold them, which the outermost block rolls back. It also gives the library something to
   * roll back, without which SQLite would answer it with an error.
   */
  async fence(): Promise<void> {
    if (this.isReleased) return;
    // If one were open after all, MySQL's BEGIN would commit it.
    await this.#tryTo('ROLLBACK');
    this.blocks.isFenced = await this.#tryTo('BEGIN');
  }

  /** For a transaction that the caller began: it must not go on in ours, and commit that. */
  async removeFence(): Promise<void> {
    if (this.blocks.isFenced) await this.#tryTo('ROLLBACK');
  }

  /** The transaction is lost in any case, and the error that says so is on its way. */
  #tryTo(statement: string): Promise<boolean> {
    return this.sql.execute(statement).then(
      () => true,
      () => false,
    );
  }
}
