// Several connections on one SQLite file.
import assert from 'node:assert/strict';
import { fork } from 'node:child_process';
import { once } from 'node:events';
import { test } from 'node:test';
import Database from 'better-sqlite3';
import { aclosing, closing, isTransactionConflict, transaction } from 'ts-with';
import { errorOf, newFile, story } from './support/helpers.js';
import { LIBRARIES } from './support/libraries.js';

const ON_FILES = LIBRARIES.filter(
  ({ server, kind, ways }) => server === 'SQLite' && kind !== 'begun' && !ways.observe,
);

for (const library of ON_FILES) {
  test(`${library.name}: a busy file is a conflict`, async () => {
    async with (aclosing(await library.open()) as db) {
      await db.observe('BEGIN IMMEDIATE');
      const error = await errorOf(async () => {
        async with (transaction(db.source()) as tx) {
          // A reader that wants to write is not made to wait.
          await db.query(tx, 'SELECT id FROM items');
          await db.insert(tx, 1);
        }
      });
      assert.ok(isTransactionConflict(error), story(error));
      await db.observe('ROLLBACK');
    }
  });
}

// A driver that writes BEGIN IMMEDIATE, a library that has its own way to, and two that have none.
for (const { name } of ON_FILES.filter(({ family }) =>
  /^(better-sqlite3|Sequelize|knex|Kysely)$/.test(family),
)) {
  test(`${name}: with immediate, none of 1,000 blocks in four processes is busy`, async () => {
    const file = newFile();
    with (closing(new Database(file)) as db) {
      db.exec('PRAGMA journal_mode = WAL; CREATE TABLE counter AS SELECT 0 AS n');
      const writers = [1, 2, 3, 4].map(() =>
        fork(new URL('support/sqliteWriter.js', import.meta.url), [name, file, '250']),
      );
      const replies = () =>
        Promise.all(writers.map(async (writer) => (await once(writer, 'message'))[0]));
      await replies();
      for (const writer of writers) writer.send('go');
      assert.deepEqual(
        [await replies(), db.prepare('SELECT n FROM counter').get()],
        [[0, 0, 0, 0], { n: 1000 }],
      );
    }
  });
}
