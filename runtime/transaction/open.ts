// One block's transaction or savepoint, on any library. Each `yield` is an `await` that a
// synchronous driver skips.
import { nothing } from '../managers/around.js';
import { attempt, raise } from '../attempt.js';
import type { Opened } from '../managers/oneAtATime.js';
import { unknownLibrary, type Begun, type Connection } from './connection.js';
import { modesOf, type TransactionOptions } from './modes.js';

type Steps<T = void> = Generator<unknown, T, unknown>;

export const drive = <T>(steps: Steps<T>, step = steps.next()): unknown =>
  step.done
    ? step.value
    : attempt(
        () => step.value,
        (value) => drive(steps, steps.next(value)),
        (error) => drive(steps, steps.throw(error)),
      );

/** An open block. Those on one connection are kept in a list, innermost last. */
interface Level {
  /** What it binds, while its body runs. */
  handle?: unknown;
  /** Set if it ended before a block inside it, which then has to roll it back. */
  rollback?: () => Steps;
  /** On the outermost: throws the reason why nothing on the connection may commit. */
  fail?: () => never;
}

/** The open blocks by handle and by connection. The CommonJS and ESM copies of this module share it. */
type Registry = Record<symbol, WeakMap<object, Level[]>>;

const interleaved = (): never =>
  raise(new Error('Two tasks have transactions on one connection; use a pool or transaction(tx)'));

const lost = (cause?: unknown): never =>
  raise(new Error('The transaction was rolled back or ended before its block', { cause }));

/** Overflows only where `query_only` is off. Libraries differ too much in how they return a row. */
const IS_QUERY_ONLY = 'SELECT abs(query_only-1<<63) FROM pragma_query_only';

let savepoints = 0;

export function* open(
  db: object,
  connect: () => unknown,
  options: TransactionOptions,
): Steps<Opened> {
  const connection = (yield connect()) as Connection;
  const { inside, adopts, key = inside || adopts ? db : {} } = connection;
  const [isKnown, isPostgres, isMysql, isSqlite] =
    /(pg|postgres)|(mysql|maria)|(sqlite|sqljs)/i.exec(connection.dialect) ?? [];
  const known = ((globalThis as Registry)[Symbol.for('tsWith.transaction')] ??= new WeakMap());
  const levels = known.get(db) ?? known.get(key) ?? [];
  const outer = levels.at(-1);
  const level: Level = {};
  const outermost = levels[0] ?? level;
  const nested = outer ?? inside;
  const savepoint = `SAVEPOINT ts_with_${++savepoints}`;
  // MySQL ends a transaction at a deadlock or at DDL, and then accepts COMMIT. A savepoint that is
  // gone shows it.
  const marked = nested ? !connection.savepoint : isMysql;

  let handle: unknown = connection.handle ?? db;
  let commit: Begun[1] | undefined, rollback: Begun[2] | undefined;
  let madeQueryOnly: boolean | undefined;
  const run = (sql: string): unknown => connection.run(sql, handle);

  function* end(commits?: boolean): Steps {
    try {
      if (madeQueryOnly) yield run('PRAGMA query_only=0');
      if (!commits) return;
      outermost.fail?.();
      try {
        if (marked) yield run(`RELEASE ${savepoint}`);
        // After an error PostgreSQL refuses this, but answers COMMIT with a rollback, which a
        // library may not tell.
        else if (isPostgres && connection.begin) yield run('SELECT 1');
      } catch (error) {
        lost(error);
      }
      if (isSqlite && connection.careless && !nested) {
        // This commits while a rollback is still possible, and leaves the library an empty one.
        yield run('COMMIT');
        yield run('BEGIN');
      }
      if (((yield commit?.()) as { command?: string } | undefined)?.command === 'ROLLBACK') lost();
      rollback = nothing;
      // A block outside it may have ended in the meantime.
      outermost.fail?.();
    } finally {
      try {
        yield rollback?.();
      } catch {
        // The error in flight says more. What matters is that nothing can commit this work.
        outermost.fail ??= lost;
        if (!nested) connection.discard?.();
      }
      levels.pop();
      yield connection.release?.(!rollback);
      yield* outer?.rollback?.() ?? [];
    }
  }

  levels.push(level);
  try {
    // A block may nest only in one whose body is running, and only through a handle of that one's.
    if (outer && !(outer.handle && (inside || adopts || known.has(db)))) interleaved();
    if (!isKnown && !adopts) unknownLibrary();
    known.set(key, levels);

    const begun = nested ? connection.savepoint?.(outer?.handle ?? db) : connection.begin?.();
    if (begun) [handle, commit, rollback] = (yield begun) as Begun;
    else if (!nested) {
      if (!adopts) yield run('BEGIN');
      commit = () => run('COMMIT');
      rollback = () => run('ROLLBACK');
    }

    if (modesOf(options)) {
      if (nested || adopts) throw new TypeError('A transaction that has begun takes no options');
      // MySQL takes them only before a transaction, and not every library passes them on. The
      // transaction is still empty, so it is begun again.
      if (isMysql) yield run('COMMIT');
      if (!isSqlite)
        yield run(`SET TRANSACTION ${modesOf(options, connection.isolationLevel?.toLowerCase())}`);
      if (isMysql) yield run('BEGIN');
      // SQLite is always serializable, and read-only is a setting of the connection.
      if (isSqlite && options.readOnly) {
        try {
          yield run(IS_QUERY_ONLY);
        } catch {
          yield run('PRAGMA query_only=1');
          madeQueryOnly = true;
        }
      }
    }

    if (marked) yield run(savepoint);
    rollback ??= () =>
      attempt(
        () => run(`ROLLBACK TO ${savepoint}`),
        () => run(`RELEASE ${savepoint}`),
        raise,
      );
  } catch (error) {
    yield* end();
    throw error;
  }
  known.set((level.handle = handle) as object, levels);

  return [
    handle,
    (failed) => {
      level.handle = undefined;
      if (levels.at(-1) === level) return drive(end(!failed));
      // Rolling back now would leave the other task's next statements to commit one by one.
      level.rollback = end;
      return (outermost.fail = interleaved)();
    },
  ];
}
