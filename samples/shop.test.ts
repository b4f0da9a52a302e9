// A test file for `node --test`: an expected error, a setting for one test, and a transaction that rolls back.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import initSqlJs, { type Database } from 'sql.js';
import { patch, raises, transaction } from 'ts-with';

function sell(db: Database, count: number): void {
  if (count > Number(process.env.ORDER_LIMIT ?? Infinity)) throw new RangeError('over the limit');
  with (transaction(db) as tx) tx.run('UPDATE stock SET count = count - ?', [count]);
}

const stock = (db: Database): unknown => db.exec('SELECT count FROM stock')[0].values[0][0];

const shop = initSqlJs().then((sqlite) => {
  const db = new sqlite.Database();
  return db.run('CREATE TABLE stock (count CHECK (count >= 0)); INSERT INTO stock VALUES (10)');
});

void test('a sale lowers the stock, and the test leaves it as it was', async () => {
  with (transaction(await shop, { rollbackOnly: true }) as db) {
    sell(db, 3);
    assert.equal(stock(db), 7);
  }
  assert.equal(stock(await shop), 10);
});

void test('more than the stock cannot be sold', async () => {
  with (transaction(await shop, { rollbackOnly: true }) as db, raises(Error, /CHECK constraint/)) {
    sell(db, 11);
  }
});

void test('the limit comes from the environment', async () => {
  const refusal = raises(RangeError);
  with (patch(process.env, { ORDER_LIMIT: '2' }), refusal) {
    sell(await shop, 3);
  }
  assert.equal(refusal.error.message, 'over the limit');
});
