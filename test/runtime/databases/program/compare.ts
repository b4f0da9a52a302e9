// Runs random programs as blocks and in each library's own way. A block must keep its word: all that
// it promised if it ends well, and nothing if it throws. Wherever the library keeps its word too, the
// two must agree, except as `DIFFERENCES` allows.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { isDeepStrictEqual } from 'node:util';
import { setTimeout as sleep } from 'node:timers/promises';
import { transaction, TransactionLostError } from 'ts-with';
import { ignore, story } from './support/helpers.js';
import { LIBRARIES, type Body, type Library, type Opened } from './support/libraries.js';
import { programs, Run, type Machine, type Step } from './support/programs.js';
import { assertNoLeak, deadlock, drop, isQuiet, prepareLocks, timeOut } from './support/trouble.js';
import { Wire } from './support/Wire.js';

// Sequelize prints one for each connection that it gives up.
console.warn = ignore;

function troublesOf(library: Library) {
  const troubles: Record<string, (db: Opened, tx: any) => unknown> = {
    duplicate: (db, tx) => db.query(tx, 'INSERT INTO taken VALUES (1)'),
  };
  if (library.checksAtCommit)
    troubles.orphan = (db, tx) => db.query(tx, 'INSERT INTO parts VALUES (-1)');
  if (library.dialect === 'sqlite')
    troubles['or rollback'] = (db, tx) => db.query(tx, 'INSERT OR ROLLBACK INTO taken VALUES (1)');
  if (library.isOnServer) Object.assign(troubles, { deadlock, timeout: timeOut });
  if (library.survivesDrops) troubles.drop = drop;
  // Those that fire as a transaction starts can fail only for a nested one.
  for (const name of library.ways.hookNames ?? [])
    troubles[`hook ${name}`] = (db) => (db.hooks.failing = name);
  return troubles;
}

interface Way {
  outermost(db: Opened, source: any, body: Body): unknown;
  nest(tx: any, body: Body): unknown;
}

function blocksOn(library: Library): Way {
  const nest =
    library.kind === 'sync'
      ? (db: any, body: Body) => {
          with (transaction(db) as tx) body(tx);
        }
      : async (db: any, body: Body) => {
          async with (transaction(db) as tx) await body(tx);
        };
  return { outermost: (_db, source, body) => nest(source, body), nest };
}

const ownWayOf = ({ ways }: Library): Way => ({
  outermost: (db, source, body) => ways.own(source, body, {}, db.place.server),
  nest: ways.ownNested,
});

/** Opens the library again after each run that may have harmed it, through a wire that can be cut. */
class Subject {
  #db: Opened | undefined;
  #wire: Wire | undefined;

  constructor(
    readonly library: Library,
    readonly way: Way,
  ) {}

  async #open() {
    const { library } = this;
    if (library.isOnServer) this.#wire = await Wire.to(library.place().address.port);
    const db = await library.open(library.place(this.#wire && { port: this.#wire.port }, 2));
    await db.observe('CREATE TABLE IF NOT EXISTS taken (id INT PRIMARY KEY)');
    await db.observe('DELETE FROM taken');
    await db.observe('INSERT INTO taken VALUES (1)');
    if (library.isOnServer) await prepareLocks(db);
    return db;
  }

  async close() {
    // A pool that has lost a connection waits for it for ever.
    await Promise.race([this.#db?.close().catch(ignore), sleep(200)]);
    this.#wire?.close();
    this.#db = this.#wire = undefined;
  }

  async run(steps: Step[], check?: (db: Opened, run: Run) => Promise<void>) {
    const { library, way } = this;
    const db = (this.#db ??= await this.#open());
    await db.observe('DELETE FROM items');
    Object.assign(db.hooks, { fired: [], failing: undefined });

    const troubles = troublesOf(library);
    const machine: Machine = {
      insert: db.insert,
      trouble: (tx, name) => troubles[name](db, tx),
      nest: way.nest,
    };
    const run = new Run(machine);
    const body = (tx: any) =>
      library.kind === 'sync' ? run.sync(steps, tx) : run.async(steps, tx);
    const outcome = await (async () => way.outermost(db, await db.source(), body))().then(
      () => ({ threw: false, error: undefined }),
      (error) => ({ threw: true, error }),
    );
    const hooks = [...db.hooks.fired];
    db.hooks.failing = undefined;

    const isClean = library.ways.observe
      ? await db.ids().then(
          () => true,
          () => false,
        )
      : await isQuiet(db);
    const rows = await db.ids().catch(() => undefined);
    if (isClean) await check?.(db, run);
    if (
      !isClean ||
      run.met.some((name) => /drop|hook/.test(name)) ||
      (!check && outcome.threw && library.server !== 'PGlite')
    )
      await this.close();
    return { ...outcome, rows, hooks, isClean, promised: run.promised, met: run.met };
  }
}

type Result = Awaited<ReturnType<Subject['run']>>;

const hasMet = (result: Result, pattern: RegExp) => result.met.some((name) => pattern.test(name));

function keptItsWord(result: Result) {
  const isAllThere = isDeepStrictEqual(result.rows, result.promised);
  if (!result.isClean) return false;
  if (!result.threw) return isAllThere;
  return (
    result.rows?.length === 0 ||
    (isAllThere && /hook afterTransactionCommit/.test(story(result.error)))
  );
}

/** Where docs/database-libraries.md says that a library leaves no way to hold back later statements. */
function mayLeaveRows(library: Library, block: Result) {
  if (!block.threw) return false;
  const ending = library.dialect === 'mysql' ? 'deadlock' : 'or rollback';
  if (library.name === 'Prisma on MySQL') return hasMet(block, /deadlock/);
  if (library.family.includes('TypeORM') && hasMet(block, /hook afterTransactionCommit/))
    return true;
  return !library.seesFailures && block.met.includes(`caught ${ending}`);
}

/** Each is in the table "Where a block differs" of docs/database-libraries.md. */
const DIFFERENCES: Record<string, (library: Library, block: Result, own: Result) => boolean> = {
  // A block that knows makes no more savepoints, and rolls back where the library tries to commit.
  'other hooks after a loss': (_library, block, own) =>
    block.threw === own.threw &&
    isDeepStrictEqual(block.rows, own.rows) &&
    hasMet(
      block,
      /^caught (duplicate|timeout)|deadlock|or rollback|drop|hook .*Rollback|hook afterTransactionCommit/,
    ),
  // The library loses the level outside that savepoint too.
  'a savepoint that was aborted is rolled back': (library, block, own) =>
    library.dialect === 'pg' &&
    block.rows!.length > own.rows!.length &&
    own.rows!.every((id) => block.rows!.includes(id)) &&
    hasMet(block, /^caught (duplicate|deadlock|timeout)/),
  // The library tries to commit that savepoint, so a hook that is set to fail once fails at another level.
  'an aborted savepoint runs no commit hook': (library, block) =>
    library.dialect === 'pg' &&
    hasMet(block, /^caught (duplicate|deadlock|timeout)/) &&
    hasMet(block, /hook beforeTransactionCommit/),
  'a savepoint could not roll back': (_library, block) =>
    block.error instanceof TransactionLostError &&
    hasMet(block, /hook .*Rollback|hook afterTransactionCommit/),
};

for (const library of LIBRARIES) {
  test(library.name, { timeout: 600_000 }, async (context) => {
    const [blocks, ownWay] = [
      new Subject(library, blocksOn(library)),
      new Subject(library, ownWayOf(library)),
    ];
    const tally: Record<string, number> = {};
    try {
      for (const { seed, steps } of programs(Object.keys(troublesOf(library)))) {
        const own = await ownWay.run(steps);
        const block = await blocks.run(steps, async (db, run) => {
          if (library.kind === 'single' && run.met.some((name) => /drop|hook/.test(name))) return;
          if (library.isOnServer) await assertNoLeak(library, db);
          // A write outside any block must not land in a transaction that was left open.
          await db.outside('INSERT INTO items VALUES (1000)');
          assert.ok((await db.ids()).includes(1000), `A later write was lost, with seed ${seed}`);
        });

        const show = (result: Result) =>
          JSON.stringify({ ...result, error: story(result.error).slice(0, 200) });
        const report = `seed ${seed}\n${JSON.stringify(steps)}\nblock ${show(block)}\nown   ${show(own)}`;
        const seen = ({ threw, rows, hooks }: Result) => ({ threw, rows, hooks });
        let verdict;
        if (!keptItsWord(block)) {
          assert.ok(mayLeaveRows(library, block) && block.isClean, `It broke its word: ${report}`);
          assert.ok(
            block.rows!.every((id) => own.rows?.includes(id) ?? true),
            `It left more: ${report}`,
          );
          verdict = 'rows left, as in its own way';
        } else if (!keptItsWord(own)) verdict = 'safer';
        else if (isDeepStrictEqual(seen(block), seen(own))) verdict = 'the same';
        else
          verdict = Object.keys(DIFFERENCES).find((name) => DIFFERENCES[name](library, block, own));
        assert.ok(verdict, `They differ: ${report}`);
        tally[verdict] = (tally[verdict] ?? 0) + 1;
      }
    } finally {
      await Promise.all([blocks.close(), ownWay.close()]);
    }
    context.diagnostic(JSON.stringify(tally));
    assert.ok(tally['the same'] > 0);
  });
}
