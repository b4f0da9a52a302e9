// What `transaction` must do on every library. It runs under `node --test`, in a project that has the
// libraries and the packed package.
import assert from 'node:assert/strict';
import { after, before, beforeEach, describe, test } from 'node:test';
import { transaction } from 'ts-with';

/** Runs one statement, and gives its rows as objects. */
export type Query = (text: string) => Promise<any[]>;

export interface Opened {
  /** What is passed to `transaction`. */
  source(): any;
  query(handle: any, text: string): any;
  close(): unknown;
  /** A second connection, where the database allows one. */
  observe: Query;
}

export interface Library {
  name: string;
  dialect: 'pg' | 'mysql' | 'sqlite';
  /**
   * - `pool`: each block gets a connection, of five.
   * - `begun`: the same, but the user begins the transaction.
   * - `single`: all blocks share one.
   * - `queue`: the same, but the library makes them take turns.
   */
  kind: 'pool' | 'begun' | 'single' | 'queue';
  open(): Promise<Opened>;
}

export const POOL_SIZE = 5;
export const failure = new Error('the body failed');

export function gate() {
  let open!: () => void;
  return Object.assign(new Promise<void>((resolve) => (open = resolve)), { open });
}

/** An error's message, with those of its causes. */
export const story = (error: any): string =>
  error ? `${error.message ?? error} / ${story(error.cause)}` : '';

export const rejectsWith = (action: Promise<unknown> | (() => Promise<unknown>), pattern: RegExp) =>
  assert.rejects(action, (error) => (assert.match(story(error), pattern), true));

/** Declares a library's tests. `more` adds to them. */
export function suite(library: Library, more?: (context: () => Opened) => void) {
  const { dialect, kind } = library;
  let db: Opened;
  const insert = async (tx: any, id: number) => db.query(tx, `INSERT INTO items VALUES (${id})`);
  const ids = async () =>
    (await db.observe('SELECT id FROM items ORDER BY id')).map(({ id }) => id);

  /** Proves that no transaction is open, by committing another. */
  async function assertRows(...expected: number[]) {
    assert.deepEqual(await ids(), expected);
    async with (transaction(await db.source()) as tx) await insert(tx, 99);
    assert.deepEqual(await ids(), [...expected, 99]);
  }

  describe(library.name, { timeout: 120_000 }, () => {
    before(async () => {
      db = await library.open();
      const deferred =
        dialect === 'mysql' ? '' : 'REFERENCES items (id) DEFERRABLE INITIALLY DEFERRED';
      await db.observe('CREATE TABLE IF NOT EXISTS items (id INT PRIMARY KEY)');
      await db.observe(`CREATE TABLE IF NOT EXISTS parts (item INT ${deferred})`);
    });
    beforeEach(() => db.observe('DELETE FROM items'));
    after(() => db.close());

    test('commits on every exit but a throw', async () => {
      for (const id of [1, 2, 3]) {
        async with (transaction(await db.source()) as tx) {
          await insert(tx, id);
          if (id === 2) continue;
          if (id === 3) break;
        }
      }
      await (async () => {
        async with (transaction(await db.source()) as tx) return await insert(tx, 4);
      })();
      await assertRows(1, 2, 3, 4);
    });

    test('rolls back after a throw, which goes on unchanged', async () => {
      for (const thrown of Array(POOL_SIZE).fill([failure, undefined]).flat()) {
        await assert.rejects(
          async () => {
            async with (transaction(await db.source()) as tx) {
              await insert(tx, 1);
              throw thrown;
            }
          },
          (error) => error === thrown,
        );
      }
      assert.equal('cause' in failure, false);
      await assertRows();
    });

    if (dialect !== 'mysql') {
      test('a COMMIT that fails throws, and leaves the connection usable', async () => {
        for (let i = 0; i <= POOL_SIZE; i++) {
          await rejectsWith(async () => {
            async with (transaction(await db.source()) as tx) {
              await insert(tx, 1);
              await db.query(tx, 'INSERT INTO parts VALUES (7)');
            }
          }, /foreign key/i);
        }
        await assertRows();
      });

      test('throws if the server rolled back after an error that the body caught', async () => {
        const conflict = `INSERT ${dialect === 'sqlite' ? 'OR ROLLBACK ' : ''}INTO items VALUES (1)`;
        await rejectsWith(async () => {
          async with (transaction(await db.source()) as tx) {
            await insert(tx, 1);
            await assert.rejects(async () => db.query(tx, conflict));
          }
        }, /rolled back|aborted|no transaction is active/);
        await assertRows();
      });
    }

    test('a block on a handle is a savepoint, to any depth', async () => {
      async function descend(outer: any, depth: number) {
        async with (transaction(outer) as tx) {
          await insert(tx, depth);
          if (depth === 6) return;
          if (depth === 3) await assert.rejects(descend(tx, 4), failure);
          else await descend(tx, depth + 1);
          await insert(tx, depth + 10);
          if (depth === 4) throw failure;
        }
      }
      await descend(await db.source(), 1);
      await assertRows(1, 2, 3, 11, 12, 13);
    });

    test('savepoints nest when each is given the outermost handle', async () => {
      async with (transaction(await db.source()) as tx) {
        await insert(tx, 1);
        await assert.rejects(async () => {
          async with (transaction(tx) as middle) {
            await insert(middle, 2);
            await assert.rejects(async () => {
              async with (transaction(tx) as inner) {
                await insert(inner, 3);
                throw failure;
              }
            }, failure);
            throw failure;
          }
        }, failure);
      }
      await assertRows(1);
    });

    test('a savepoint contains a statement that fails', async () => {
      async with (transaction(await db.source()) as tx) {
        await insert(tx, 1);
        await rejectsWith(async () => {
          async with (transaction(tx) as inner) {
            await insert(inner, 2);
            await insert(inner, 1);
          }
        }, /unique|duplicate|Validation error/i);
        await insert(tx, 3);
      }
      await assertRows(1, 3);
    });

    test('an inner block commits nothing by itself', async () => {
      await assert.rejects(async () => {
        async with (transaction(await db.source()) as tx) {
          async with (transaction(tx) as inner) await insert(inner, 1);
          throw failure;
        }
      }, failure);
      await assertRows();
    });

    /** The first block ends while the second is open, and the second then writes again. */
    async function interleave(source: any) {
      const [first, second, firstDone] = [gate(), gate(), gate()];
      const outcomes = await Promise.allSettled([
        (async () => {
          async with (transaction(source) as tx) {
            await insert(tx, 1);
            first.open();
            await second;
          }
        })().finally(firstDone.open),
        (async () => {
          await first;
          async with (transaction(source) as tx) {
            await insert(tx, 2);
            second.open();
            await firstDone;
            await insert(tx, 3);
          }
        })().finally(second.open),
      ]);
      return outcomes.map((outcome) =>
        outcome.status === 'fulfilled'
          ? 'done'
          : /Two tasks|within a transaction/.test(story(outcome.reason))
            ? 'refused'
            : story(outcome.reason),
      );
    }

    test('tasks that interleave savepoints are refused, and nothing commits', async () => {
      await rejectsWith(async () => {
        async with (transaction(await db.source()) as tx) {
          assert.deepEqual(await interleave(tx), ['refused', 'refused']);
        }
      }, /^Two tasks/);
      await assertRows();
    });

    if (kind === 'single') {
      test("tasks that interleave on the connection never get each other's commit", async () => {
        const [first, second] = await interleave(db.source());
        assert.equal(second, 'refused');
        // Where the handle is not the connection, the second task is known for one as it enters.
        await assertRows(...(first === 'done' ? [1] : []));
        assert.match(first, /done|refused/);
      });
    }

    if (kind !== 'single') {
      test('tasks that run at once each get their own outcome', async () => {
        await Promise.allSettled(
          [1, 2, 3, 4, 5, 6, 7, 8].map(async (id) => {
            async with (transaction(await db.source()) as tx) {
              await insert(tx, id);
              if (id % 2) throw failure;
            }
          }),
        );
        await assertRows(2, 4, 6, 8);
      });
    }

    test('a transaction that has begun takes no options', async () => {
      await rejectsWith(async () => {
        async with (
          transaction(await db.source(), kind === 'begun' ? { readOnly: true } : {}) as tx
        ) {
          async with (transaction(tx, { readOnly: true })) assert.fail('The body ran');
        }
      }, /takes no options/);
      await assertRows();
    });

    if (kind !== 'begun') {
      test('read-only holds for its block alone', async () => {
        await rejectsWith(async () => {
          async with (
            transaction(db.source(), { readOnly: true, isolationLevel: 'serializable' }) as tx
          ) {
            await insert(tx, 1);
          }
        }, /read.?only/i);
        async with (transaction(db.source(), { readOnly: true }) as tx)
          await db.query(tx, 'SELECT 1');
        await assertRows();
      });
    }

    more?.(() => db);
  });
}
