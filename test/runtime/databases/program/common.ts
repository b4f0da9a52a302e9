// What `transaction` must do on every SQL library.
import assert from 'node:assert/strict';
import { after, before, beforeEach, describe, test } from 'node:test';
import { transaction, TransactionLostError, TransactionOverlapError } from 'ts-with';
import { errorOf, failure, gate, POOL_SIZE, rejectsWith, story } from './support/helpers.js';
import { LIBRARIES, type Opened } from './support/libraries.js';

for (const library of LIBRARIES) {
  const { dialect, kind } = library;
  const isShared = kind === 'single' || kind === 'sync';
  let db: Opened;
  const insert = async (tx: any, id: number) => db.insert(tx, id);

  /** Proves that no transaction is open, by committing another. */
  async function assertRows(...expected: number[]) {
    assert.deepEqual(await db.ids(), expected);
    async with (transaction(await db.source()) as tx) await insert(tx, 99);
    assert.deepEqual(await db.ids(), [...expected, 99]);
  }

  describe(library.name, { timeout: 120_000 }, () => {
    before(async () => void (db = await library.open()));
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

    if (library.checksAtCommit) {
      test('a COMMIT that fails throws, and leaves the connection usable', async () => {
        for (let i = 0; i <= POOL_SIZE; i++) {
          await rejectsWith(async () => {
            async with (transaction(await db.source()) as tx) {
              await insert(tx, 1);
              await db.query(tx, 'INSERT INTO parts VALUES (7)');
            }
          }, /foreign ?key/i);
        }
        await assertRows();
      });
    }

    if (dialect !== 'mysql') {
      test('throws if the server rolled back after an error that the body caught', async () => {
        const conflict = `INSERT ${dialect === 'sqlite' ? 'OR ROLLBACK ' : ''}INTO items VALUES (1)`;
        await assert.rejects(async () => {
          async with (transaction(await db.source()) as tx) {
            await insert(tx, 1);
            await assert.rejects(async () => db.query(tx, conflict));
          }
        }, TransactionLostError);
        await assertRows();
      });
    }

    if (dialect === 'sqlite') {
      const conflict = async (tx: any) => db.query(tx, 'INSERT OR ROLLBACK INTO items VALUES (1)');
      const goOn = (tx: any) => insert(tx, 2).catch(() => {});

      test('nothing commits after an INSERT OR ROLLBACK that has left a savepoint', async () => {
        await assert.rejects(async () => {
          async with (transaction(await db.source()) as tx) {
            await insert(tx, 1);
            await assert.rejects(async () => {
              async with (transaction(tx) as inner) await conflict(inner);
            });
            await goOn(tx);
          }
        }, TransactionLostError);
        await assertRows();
      });

      if (library.seesFailures) {
        test('nothing commits after an INSERT OR ROLLBACK that the body caught', async () => {
          const error = await errorOf(async () => {
            async with (transaction(await db.source()) as tx) {
              await insert(tx, 1);
              await assert.rejects(conflict(tx));
              await goOn(tx);
            }
          });
          assert.match(story(error), /^The transaction was rolled back.*UNIQUE/s);
          await assertRows();
        });
      }
    }

    test("throws after the body's own ROLLBACK", async () => {
      await assert.rejects(async () => {
        async with (transaction(await db.source()) as tx) {
          await insert(tx, 1);
          await db.query(tx, 'ROLLBACK');
        }
      }, TransactionLostError);
      await assertRows();
    });

    test('rollbackOnly rolls back a transaction or a savepoint, without an error', async () => {
      async with (transaction(await db.source(), { rollbackOnly: true }) as tx) {
        async with (transaction(tx) as inner) await insert(inner, 1);
        // A test may end on a statement that is meant to fail.
        await assert.rejects(insert(tx, 1));
      }
      async with (transaction(await db.source()) as tx) {
        async with (transaction(tx, { rollbackOnly: true }) as inner) await insert(inner, 2);
        await insert(tx, 3);
      }
      await assertRows(3);
    });

    test("with adopt: false, a block inside the library's own way is a savepoint", async () => {
      const helper = (tx: any, id: number, thrown?: Error) => {
        if (kind !== 'sync') {
          return (async () => {
            async with (transaction(tx, { adopt: false }) as inner) {
              await insert(inner, id);
              if (thrown) throw thrown;
            }
          })();
        }
        with (transaction(tx, { adopt: false }) as inner) {
          db.insert(inner, id);
          if (thrown) throw thrown;
        }
        return undefined;
      };
      const inOwnWay = async (body: (tx: any) => unknown) =>
        library.ways.own(await db.source(), body, {}, db.place.server);

      await rejectsWith(
        inOwnWay((tx) => {
          const raise = () => assert.fail(failure);
          return helper(tx, 1)?.then(raise) ?? raise();
        }),
        /the body failed/,
      );
      await inOwnWay((tx) => {
        if (kind !== 'sync')
          return assert.rejects(helper(tx, 2, failure)!, failure).then(() => helper(tx, 3));
        assert.throws(() => helper(tx, 2, failure), failure);
        return helper(tx, 3);
      });
      await assertRows(3);
    });

    test('a block inside a block, on a handle behind a Proxy, commits nothing', async () => {
      const behindProxy = (tx: any) =>
        new Proxy(tx, {
          get: (target, key) =>
            typeof target[key] === 'function' && key !== 'constructor'
              ? target[key].bind(target)
              : target[key],
        });
      await assert.rejects(async () => {
        async with (transaction(await db.source()) as tx) {
          async with (transaction(behindProxy(tx)) as inner) await insert(inner, 1);
          throw failure;
        }
      }, failure);
      await assertRows();
    });

    // MikroORM's handle is the entity manager that it was given.
    if ((kind === 'pool' || kind === 'queue') && library.family !== 'MikroORM') {
      test('a handle refuses queries and blocks once its block has ended', async () => {
        const late: any = {};
        async with (transaction(db.source()) as late.tx) await insert(late.tx, 1);
        async with (transaction(db.source()) as tx) {
          await assert.rejects(insert(late.tx, 2));
          await rejectsWith(async () => {
            async with (transaction(late.tx)) assert.fail('The body ran');
          }, /block of this handle has ended|already committed/);
          await insert(tx, 3);
        }
        await assertRows(1, 3);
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
          : outcome.reason instanceof TransactionOverlapError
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

    if (isShared) {
      test("tasks that interleave on the connection never get each other's commit", async () => {
        const [first, second] = await interleave(db.source());
        assert.equal(second, 'refused');
        // Where the handle is not the connection, the second task is known for one as it enters.
        await assertRows(...(first === 'done' ? [1] : []));
        assert.match(first, /done|refused/);
      });
    }

    // On SQLite, libSQL and Sequelize give each task a connection, and the second finds the file busy.
    if (!isShared && !(kind === 'pool' && dialect === 'sqlite')) {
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

    if (library.name === 'Prisma on MySQL') {
      test('read-only is refused', async () => {
        await rejectsWith(async () => {
          async with (transaction(db.source(), { readOnly: true })) assert.fail('The body ran');
        }, /cannot begin a readOnly/);
      });
    } else if (kind !== 'begun') {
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

    if (kind === 'sync') {
      test('works in a plain block', async () => {
        with (transaction(db.source()) as tx) {
          db.insert(tx, 1);
          assert.throws(() => {
            with (transaction(tx) as inner) {
              db.insert(inner, 2);
              throw failure;
            }
          }, failure);
        }
        await assertRows(1);
      });
    }

    if (kind !== 'begun' && dialect !== 'sqlite') {
      test('immediate is refused', async () => {
        await rejectsWith(async () => {
          async with (transaction(db.source(), { immediate: true })) assert.fail('The body ran');
        }, /only SQLite/);
      });
    }

    if (kind !== 'begun' && dialect === 'sqlite' && !library.ways.observe) {
      test('immediate holds the write lock before the first statement', async () => {
        async with (transaction(db.source(), { immediate: true }))
          await assert.rejects(db.observe('INSERT INTO items VALUES (1)'), /locked/);
        await assertRows();
      });
    }
  });
}
