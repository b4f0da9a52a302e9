import type { Entry } from '../managers/oneAtATime.js';
import type { Thrown } from '../protocol/thrown.js';
import { causesOf, isClientTimeout, isUnanswered } from './causes.js';
import type { Dialect, Monitor, State, Undo } from './dialects/Dialect.js';
import {
  CommitUnknownError,
  reportFailedRollback,
  TransactionLostError,
  TransactionOverlapError,
} from './errors.js';
import { OpenBlocks, type Level } from './OpenBlocks.js';
import { refuseOptionsOnceBegun, type Options } from './options.js';
import { unknownServer } from './refusals.js';
import type { Scope, Source } from './Source.js';
import { Transaction } from './Transaction.js';

/** What a block has: a transaction of its own, the caller's that it took over, or a savepoint. */
type Kind = 'begun' | 'adopted' | 'savepoint';

/** What a block finds as it ends. `unanswered` is a connection that is gone or busy. */
interface Finding {
  readonly state: State | 'unanswered';
  readonly error?: unknown;
}

/** One block's transaction or savepoint, on an asynchronous library. */
export class Block implements Entry<object> {
  readonly #source: Source;
  readonly #options: Options;
  readonly #blocks: OpenBlocks<Transaction>;
  readonly #isOutermost: boolean;
  readonly #level: Level;
  #kind!: Kind;
  #scope!: Scope;
  #transaction!: Transaction;
  #monitor: Monitor | undefined;
  #undoModes: Undo | undefined;

  private constructor(source: Source, options: Options, connection: object | undefined) {
    this.#source = source;
    this.#options = options;
    this.#blocks = OpenBlocks.at({ ...source, connection });
    this.#isOutermost = this.#blocks.isEmpty;
    this.#level = this.#blocks.open(source);
  }

  static async enter(source: Source, options: Options): Promise<Block> {
    const block = new Block(
      source,
      options,
      source.connection ?? (await source.findConnection?.()),
    );
    try {
      await block.#begin();
    } catch (error) {
      await block.#blocks.close();
      throw error;
    }
    try {
      await block.#prepare();
    } catch (error) {
      await block.#end({ error });
      throw error;
    }
    block.#blocks.bind(block.#level, block.value, block.#scope.connection);
    return block;
  }

  get value(): object {
    return this.#scope.handle;
  }

  async exit(thrown: Thrown | undefined): Promise<void> {
    this.#blocks.unbind(this.#level, () => this.#end({ error: new TransactionOverlapError() }));
    await this.#end(thrown);
  }

  async #begin(): Promise<void> {
    const source = this.#source;
    const blocks = this.#blocks;
    if (!this.#isOutermost) {
      if (blocks.failure) throw blocks.failure;
      this.#kind = 'savepoint';
      this.#scope = await source.savepoint(blocks.innermostHandle(source.library) ?? source.db);
      this.#transaction = blocks.shared!;
      return;
    }

    const dialect = await source.dialect();
    if (!dialect) throw unknownServer(source.library);
    this.#scope = await this.#beginOutermost(dialect);
    const driver = this.#scope.driver ?? (await source.driverOf?.(this.value));
    this.#transaction = new Transaction(
      dialect,
      driver,
      this.#scope,
      source.sql(this.value),
      blocks,
    );
    blocks.shared = this.#transaction;
  }

  async #beginOutermost(dialect: Dialect): Promise<Scope> {
    const source = this.#source;
    if (!(await source.isInTransaction())) {
      this.#kind = 'begun';
      return source.begin(dialect.accept(this.#options), dialect);
    }
    if (source.adopt && this.#options.adopt !== false) {
      this.#kind = 'adopted';
      return source.adopt();
    }
    this.#kind = 'savepoint';
    return source.savepoint(source.db);
  }

  /** Applies the modes that the library could not, and starts to watch the transaction. */
  async #prepare(): Promise<void> {
    if (this.#kind !== 'begun') refuseOptionsOnceBegun(this.#options);
    const { dialect, driver } = this.#transaction;
    const { remaining = {} } = this.#scope;
    const sql = this.#source.sql(this.value);
    this.#undoModes = await dialect.apply(remaining, sql);
    if (this.#isOutermost) this.#transaction.watch();
    // Asking would be a second extra round trip, for a transaction that has no writes to lose.
    if (!driver && remaining.readOnly) return;
    this.#monitor = driver ?? this.#scope.monitor ?? (await dialect.monitor(sql));
  }

  async #end(thrown: Thrown | undefined): Promise<void> {
    try {
      const finding = await this.#inspect(thrown);
      const refusal = thrown ?? this.#reasonNotToCommit(finding);
      if (refusal) {
        await this.#rollBack(refusal.error, finding);
        if (!thrown) throw refusal.error;
      } else if (this.#options.rollbackOnly) {
        await this.#rollBack(new Error('The transaction() block is rollbackOnly'), finding);
      } else {
        await this.#commit();
      }
    } finally {
      if (this.#isOutermost) this.#transaction.driver?.close();
      await this.#blocks.close();
    }
  }

  /** Looks whether the transaction is still there. If not, no block on the connection can commit. */
  async #inspect(thrown: Thrown | undefined): Promise<Finding> {
    const finding = await this.#ask(thrown);
    if (finding.state === 'ended' || finding.state === 'unanswered') {
      this.#transaction.lose(finding.error ?? thrown?.error);
    }
    if (finding.state === 'ended') await this.#transaction.fence();
    return finding;
  }

  async #ask(thrown: Thrown | undefined): Promise<Finding> {
    const monitor = this.#monitor;
    if (this.#transaction.isReleased) return { state: 'ended' };
    try {
      await this.#undoModes?.();
      if (!monitor) return { state: 'open' };
      if (!thrown || !monitor.ping) return { state: await monitor.state() };
      await monitor.ping();
      return { state: 'open' };
    } catch (error) {
      return { state: 'unanswered', error };
    }
  }

  #reasonNotToCommit({ state }: Finding): Thrown | undefined {
    const { failure } = this.#blocks;
    if (failure) return { error: failure };
    // A test may well end on a statement that is meant to fail.
    if (state !== 'aborted' || this.#options.rollbackOnly) return undefined;
    return { error: new TransactionLostError(this.#transaction.driver?.lastError) };
  }

  async #commit(): Promise<void> {
    if (this.#isOutermost) this.#transaction.stopWatching();
    try {
      await this.#scope.commit();
    } catch (error) {
      if (error instanceof TransactionLostError) this.#transaction.lose(error.cause);
      else if (this.#kind !== 'savepoint' && isUnanswered(error))
        throw new CommitUnknownError(error);
      throw error;
    }
    // A block outside this one may have ended in the meantime.
    const { failure } = this.#blocks;
    if (failure) throw failure;
  }

  async #rollBack(reason: unknown, finding: Finding): Promise<void> {
    const { driver, isReleased } = this.#transaction;
    if (this.#isOutermost) this.#transaction.stopWatching();
    // A ROLLBACK would go unanswered too, and the library would hand on the open transaction.
    if (this.#isOutermost && finding.state === 'unanswered' && !isReleased) {
      if (driver) await driver.discard();
      else if (isClientTimeout(finding.error)) return this.#rollBackOnceAnswered(reason);
    }
    await this.#rollBackNow(reason);
  }

  /** For a busy connection that its library does not let us cut. */
  async #rollBackOnceAnswered(reason: unknown): Promise<void> {
    const isBusy = (): Promise<boolean> =>
      this.#monitor!.ping!().then(() => false, isClientTimeout);
    const rolledBack = (async () => {
      while (await isBusy());
      await this.#rollBackNow(reason);
    })();
    // The caller need not wait for a connection that only the pool will use again.
    if (this.#blocks.isFromPool) rolledBack.catch(reportFailedRollback);
    else await rolledBack;
  }

  async #rollBackNow(reason: unknown): Promise<void> {
    try {
      await this.#scope.rollback(reason);
    } catch (error) {
      // An application's wrapper has put the error in its own terms, as it would for a callback.
      if (causesOf(error).includes(reason as never) && !this.#options.rollbackOnly) throw error;
      // Where the transaction is known to be lost, its rollback is bound to fail.
      if (!this.#blocks.failure) reportFailedRollback(error);
      this.#transaction.lose(reason);
    } finally {
      if (this.#isOutermost && this.#kind === 'savepoint') await this.#transaction.removeFence();
    }
  }
}
