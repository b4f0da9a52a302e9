import type { Entry } from '../managers/oneAtATime.js';
import { onAbort } from '../managers/signals.js';
import type { Thrown } from '../protocol/thrown.js';
import { causesOf, followsAbort, isClientTimeout, isUnanswered } from './causes.js';
import type { Dialect, Monitor, State, Undo } from './dialects/Dialect.js';
import {
  CommitUnknownError,
  handleHasEnded,
  reportFailedRollback,
  TransactionLostError,
  TransactionOverlapError,
} from './errors.js';
import { Gate } from './Gate.js';
import { OpenBlocks, type Level } from './OpenBlocks.js';
import { refuseOptionsOnceBegun, type Options } from './options.js';
import { unknownServer } from './refusals.js';
import { orRollBack } from './scopes.js';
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
export class TransactionBlock implements Entry<object> {
  value!: object;
  readonly #source: Source;
  readonly #options: Options;
  readonly #blocks: OpenBlocks<Transaction>;
  readonly #isOutermost: boolean;
  readonly #level: Level;
  /** The block of the same library that this one is in, as it was when this one began. */
  readonly #outer: Level | undefined;
  readonly #outerGate: Gate | undefined;
  readonly #gate: Gate;
  #stopListening: (() => void) | undefined;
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
    const outer = this.#blocks.innermost(source.library);
    this.#outer = outer && { ...outer };
    this.#outerGate = this.#blocks.shared?.gate;
    this.#gate = new Gate(options.signal, this.#outerGate);
  }

  static async enter(source: Source, options: Options): Promise<TransactionBlock> {
    const block = new TransactionBlock(
      source,
      options,
      source.connection ?? (await source.findConnection?.()),
    );
    // A connection of the user's would still be in the transaction when the caller went on.
    const canLeave = block.#isOutermost && block.#blocks.isFromPool;
    return new Promise((resolve, reject) => {
      // After an abort, entering goes on alone, and gives the connection back when that comes.
      const stopListening = onAbort(canLeave ? options.signal : undefined, reject);
      block
        .#enter(() => {
          stopListening();
          resolve(block);
        })
        .catch(reject)
        .finally(stopListening);
    });
  }

  async exit(thrown: Thrown | undefined): Promise<void> {
    void this.#gate.close();
    this.#blocks.unbind(this.#level, () => this.#end({ error: new TransactionOverlapError() }));
    const { abort } = this.#gate;
    const isByAbort = thrown && abort && followsAbort(thrown.error, abort.error);
    await this.#end(isByAbort ? abort : thrown);
    if (isByAbort) throw abort.error;
  }

  /** @param onEntered Called in the same turn as the last look at the signal, so that no abort falls between. */
  async #enter(onEntered: () => void): Promise<void> {
    try {
      await (this.#isOutermost ? this.#beginOutermost() : this.#beginNested());
    } catch (error) {
      this.#blocks.shared?.resume(this.#outerGate);
      await this.#blocks.close();
      throw error;
    }
    try {
      this.#throwIfAborted();
      this.#makeHandle();
      await this.#prepare();
      this.#throwIfAborted();
    } catch (error) {
      await this.#end({ error });
      throw error;
    }
    this.#blocks.bind(this.#level, this.value, this.#scope.connection);
    this.#transaction.resume(this.#gate);
    this.#stopListening = onAbort(this.#options.signal, () => this.#transaction.interrupt());
    onEntered();
  }

  #throwIfAborted(): void {
    const { abort } = this.#gate;
    if (abort) throw abort.error;
  }

  async #beginNested(): Promise<void> {
    const source = this.#source;
    const blocks = this.#blocks;
    this.#kind = 'savepoint';
    this.#transaction = blocks.shared!;
    await this.#transaction.shelter();
    this.#throwIfAborted();
    if (blocks.failure) throw blocks.failure;
    this.#scope = await source.savepoint(this.#outer?.beneath ?? source.db);
  }

  async #beginOutermost(): Promise<void> {
    const source = this.#source;
    // A transaction that the block is to take over has to be rolled back even so.
    if (!source.connection && !source.findConnection) this.#throwIfAborted();
    const dialect = await source.dialect();
    if (!dialect) throw unknownServer(source.library);
    const scope = (this.#scope = await this.#open(dialect));
    this.#blocks.shared = this.#transaction = await orRollBack(scope, async () => {
      const sql = source.sql(scope.handle);
      const driver = scope.driver ?? (await source.driverOf?.(scope.handle));
      return new Transaction(scope.dialect ?? dialect, driver, scope, sql, this.#blocks);
    });
  }

  async #open(dialect: Dialect): Promise<Scope> {
    const source = this.#source;
    const hasBegun = await source.isInTransaction();
    if (hasBegun && source.adopt && this.#options.adopt !== false) {
      this.#kind = 'adopted';
      return source.adopt();
    }
    this.#throwIfAborted();
    this.#kind = hasBegun ? 'savepoint' : 'begun';
    return hasBegun
      ? source.savepoint(source.db)
      : source.begin(dialect.accept(this.#options), dialect);
  }

  /** Sets what the block binds. Only a handle that is the user's own is bound without a gate. */
  #makeHandle(): void {
    const source = this.#source;
    const { handle } = this.#scope;
    const isUsers = handle === source.db || handle === this.#outer?.handle;
    this.value = isUsers || !source.guard ? handle : source.guard(handle, this.#gate);
    this.#level.beneath = handle;
    this.#level.ownsHandle = !isUsers;
  }

  /** Applies the modes that the library could not, and starts to watch the transaction. */
  async #prepare(): Promise<void> {
    if (this.#kind !== 'begun') refuseOptionsOnceBegun(this.#options);
    const { dialect, driver } = this.#transaction;
    const { remaining = {} } = this.#scope;
    const sql = this.#source.sql(this.#scope.handle);
    this.#undoModes = await dialect.apply(remaining, sql);
    if (this.#isOutermost) this.#transaction.watch();
    // Asking would be a second extra round trip, for a transaction that has no writes to lose.
    if (!driver && remaining.readOnly) return;
    this.#monitor = driver ?? this.#scope.monitor ?? (await dialect.monitor(sql));
  }

  async #end(thrown: Thrown | undefined): Promise<void> {
    try {
      const finding = await this.#inspect(thrown);
      const refusal = thrown ?? this.#gate.abort ?? this.#reasonNotToCommit(finding);
      if (refusal) {
        await this.#rollBack(refusal.error, finding);
        if (!thrown) throw refusal.error;
      } else if (this.#options.rollbackOnly) {
        await this.#rollBack(new Error('The transaction() block is rollbackOnly'), finding);
      } else {
        await this.#commit();
      }
    } finally {
      this.#stopListening?.();
      if (this.#isOutermost) this.#transaction.driver?.close();
      else this.#transaction.resume(this.#outerGate);
      await this.#blocks.close();
    }
  }

  /** Looks whether the transaction is still there. If not, no block on the connection can commit. */
  async #inspect(thrown: Thrown | undefined): Promise<Finding> {
    await this.#gate.close();
    let finding = await this.#ask(thrown);
    await this.#transaction.shelter();
    if (!this.#transaction.isReleased) {
      await this.#undoModes?.().catch((error: unknown) => {
        finding = { state: 'unanswered', error };
      });
    }
    if (finding.state === 'ended' || finding.state === 'unanswered') {
      this.#transaction.lose(finding.error ?? thrown?.error);
    }
    if (finding.state === 'ended') await this.#transaction.fence();
    return finding;
  }

  async #ask(thrown: Thrown | undefined): Promise<Finding> {
    const monitor = this.#monitor;
    if (this.#transaction.isReleased) return { state: 'ended' };
    // A statement that came behind the question could spoil the answer. Where other tasks may share
    // the connection, theirs must not be refused.
    const { dialect, driver } = this.#transaction;
    const isOurs = (this.#blocks.isFromPool || this.#kind === 'adopted') && !dialect.isEmbedded;
    const reopen = this.#isOutermost && isOurs ? driver?.shut(handleHasEnded) : undefined;
    try {
      if (!monitor) return { state: 'open' };
      if (!thrown || !monitor.ping) return { state: await monitor.state() };
      await monitor.ping();
      return { state: 'open' };
    } catch (error) {
      return { state: 'unanswered', error };
    } finally {
      reopen?.();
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
    const { driver } = this.#transaction;
    if (this.#isOutermost) this.#transaction.stopWatching();
    try {
      await this.#scope.commit();
    } catch (error) {
      if (error instanceof TransactionLostError) this.#transaction.lose(error.cause);
      else if (this.#kind !== 'savepoint' && (isUnanswered(error) || driver?.hasDropped))
        throw new CommitUnknownError(error);
      throw error;
    }
    // A hook may have caught an error, after the block had looked.
    if (driver?.endedAborted) this.#transaction.lose(driver.lastError);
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
