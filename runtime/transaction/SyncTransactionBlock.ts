import type { Entry } from '../managers/oneAtATime.js';
import type { Thrown } from '../protocol/thrown.js';
import { firstValue } from './dialects/Dialect.js';
import { QUERY_ONLY } from './dialects/sqlite.js';
import { watchFailures } from './drivers/sqlite.js';
import { reportFailedRollback, TransactionLostError } from './errors.js';
import { OpenBlocks, type Level, type Target } from './OpenBlocks.js';
import { refuseOptionsOnceBegun, type Options } from './options.js';
import { savepointStatements } from './scopes.js';

/** A synchronous SQLite connection, in one library's terms. */
export interface SyncSource extends Target {
  /** The driver's own object, whose statements are watched. */
  readonly connection: object;
  isInTransaction(): boolean;
  execute(text: string): unknown;
  select(text: string): unknown;
  /** The statement that begins, and what the block binds once that has run. */
  beginning(options: Options): { statement: string; handle: () => object };
}

/**
 * One block's transaction or savepoint, on a synchronous driver. Their own methods cannot serve,
 * since a synchronous callback cannot be left pending.
 */
export class SyncTransactionBlock implements Entry<object, void> {
  value: object;
  readonly #source: SyncSource;
  readonly #options: Options;
  readonly #blocks: OpenBlocks;
  readonly #isOutermost: boolean;
  readonly #level: Level;
  #savepoint: ReturnType<typeof savepointStatements> | undefined;
  /** What the block has set up, to be undone before it ends. */
  readonly #cleanUps: (() => unknown)[] = [];
  #isChecking = false;

  constructor(source: SyncSource, options: Options) {
    options.signal?.throwIfAborted();
    this.value = source.db;
    this.#source = source;
    this.#options = options;
    this.#blocks = OpenBlocks.at(source);
    this.#isOutermost = this.#blocks.isEmpty;
    this.#level = this.#blocks.open(source);

    let handle: () => object;
    try {
      handle = this.#begin();
    } catch (error) {
      this.#blocks.close();
      throw error;
    }
    try {
      this.value = handle();
      this.#prepare();
    } catch (error) {
      this.#end({ error });
      throw error;
    }
    this.#blocks.bind(this.#level, this.value);
  }

  exit(thrown: Thrown | undefined): void {
    this.#blocks.unbind(this.#level, () => this.#end({ error: undefined }));
    this.#end(thrown);
  }

  #begin(): () => object {
    const source = this.#source;
    if (this.#blocks.failure) throw this.#blocks.failure;
    const { statement, handle } = source.beginning(this.#options);
    if (!this.#isOutermost || source.isInTransaction()) {
      refuseOptionsOnceBegun(this.#options);
      this.#savepoint = savepointStatements();
    }
    source.execute(this.#savepoint?.begin ?? statement);
    return handle;
  }

  #prepare(): void {
    const source = this.#source;
    if (this.#options.readOnly && !Number(firstValue(source.select(QUERY_ONLY.read)))) {
      source.execute(QUERY_ONLY.set);
      this.#cleanUps.push(() => source.execute(QUERY_ONLY.unset));
    }
    if (this.#isOutermost) {
      this.#cleanUps.push(watchFailures(source.connection, (error) => this.#check(error)));
    }
  }

  /**
   * If SQLite has ended the transaction, each later statement would commit by itself. So another is
   * begun to hold them, which the outermost block rolls back.
   */
  #check(cause: unknown): void {
    // Asking sql.js is itself a statement that fails.
    if (this.#isChecking) return;
    this.#isChecking = true;
    try {
      if (this.#source.isInTransaction()) return;
      this.#blocks.fail(() => new TransactionLostError(cause));
      this.#blocks.isFenced = true;
      this.#source.execute('BEGIN');
    } finally {
      this.#isChecking = false;
    }
  }

  #end(thrown: Thrown | undefined): void {
    try {
      if (thrown) this.#rollBack(thrown.error);
      else this.#conclude();
    } finally {
      this.#blocks.close();
    }
  }

  #conclude(): void {
    try {
      this.#settle(undefined);
      this.#options.signal?.throwIfAborted();
      if (this.#blocks.failure) throw this.#blocks.failure;
      if (!this.#options.rollbackOnly) {
        this.#source.execute(this.#savepoint?.commit ?? 'COMMIT');
        return;
      }
    } catch (error) {
      this.#rollBack(error);
      throw error;
    }
    this.#rollBack(undefined);
  }

  #settle(cause: unknown): void {
    for (let cleanUp; (cleanUp = this.#cleanUps.pop());) cleanUp();
    this.#check(cause);
  }

  #rollBack(reason: unknown): void {
    const source = this.#source;
    const savepoint = this.#savepoint;
    try {
      this.#settle(reason);
      if (savepoint && !this.#blocks.isFenced) {
        source.execute(savepoint.rollback);
        source.execute(savepoint.commit);
      } else if (this.#isOutermost) {
        source.execute('ROLLBACK');
      }
    } catch (error) {
      reportFailedRollback(error);
      this.#blocks.fail(() => new TransactionLostError(reason));
    }
  }
}
