// What each library's file gives to the code that runs transactions.
import { raise } from '../attempt.js';
import { park } from '../managers/scoped.js';

/** A transaction or savepoint that has begun. */
export type Begun<Handle = unknown> = [
  handle: Handle,
  commit: () => unknown,
  rollback: () => unknown,
];

/** One block's use of a database. A method may give a promise, unless its driver is synchronous. */
export interface Connection<Handle = unknown> {
  /** The library's name for its SQL dialect. */
  readonly dialect: string;
  /** What the block binds, unless `begin` or `savepoint` makes a handle. */
  readonly handle?: Handle;
  /** The same object for all that share one connection, where the handle is not that. */
  readonly key?: object;
  /** Whether it is in a transaction that its owner will end, so that the block is a savepoint. */
  readonly inside?: unknown;
  /** Whether `begin` takes over a transaction that the user began. */
  readonly adopts?: unknown;
  /** Whether the library hands its connection on after a COMMIT that fails, without rolling back. */
  readonly careless?: boolean;
  /** The isolation level that the library is configured with. */
  readonly isolationLevel?: string;
  run(sql: string, handle: Handle): unknown;
  /** Without it, plain SQL begins and ends the transaction. */
  begin?(): Begun<Handle> | PromiseLike<Begun<Handle>>;
  /** Without it, plain SQL makes the savepoint. */
  savepoint?(outer: Handle): PromiseLike<Begun<Handle>>;
  /** Cuts a connection that could not roll back, which makes the server do so. */
  discard?(): unknown;
  /** Gives back what was taken for the block. */
  release?(neverBegan: boolean): unknown;
}

/** What a library's file answers: how to connect to `db`, or `false` if that is not its library's. */
export type Connect<Handle = unknown> =
  false | (() => Connection<Handle> | Promise<Connection<Handle>>);

/** Recognises a library's object by members that, together, only it has. */
export const has = <T>(db: unknown, ...members: (keyof T & string)[]): db is T =>
  members.every((member) => member in Object(db));

export const unknownLibrary = (): never =>
  raise(
    new TypeError(
      'Expected a known database or an object with begin, commit and rollback methods; or use scoped(db, "transaction")',
    ),
  );

/** Begins with a library's callback form, which also rolls back after a commit that fails. */
export const inCallback = async <Handle>(
  call: (body: (handle?: Handle) => Promise<void>) => unknown,
): Promise<Begun<Handle>> => {
  const [handle, end] = await park(call);
  let committing: unknown;
  return [
    handle,
    () => (committing = end()),
    // The callback fails with nothing, so any error that comes back is the rollback's.
    () =>
      !committing && (end(true) as Promise<void>).catch((error: unknown) => error && raise(error)),
  ];
};
