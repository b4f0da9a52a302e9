// What the SQLite programs share.
import assert from 'node:assert/strict';
import { randomUUID } from 'node:crypto';
import { test } from 'node:test';
import { transaction } from 'ts-with';
import { failure, type Opened } from './suite.js';

/** In the project's folder, which is removed with the run. */
export const newFile = () => `${randomUUID()}.db`;

/** The test for a synchronous driver. */
export function syncSuite(context: () => Opened) {
  test('works in a plain block', async () => {
    const { source, query, observe } = context();
    with (transaction(source()) as tx) {
      query(tx, 'INSERT INTO items VALUES (1)');
      assert.throws(() => {
        with (transaction(tx) as inner) {
          query(inner, 'INSERT INTO items VALUES (2)');
          throw failure;
        }
      }, failure);
    }
    assert.deepEqual(
      (await observe('SELECT id FROM items')).map(({ id }) => id),
      [1],
    );
  });
}
