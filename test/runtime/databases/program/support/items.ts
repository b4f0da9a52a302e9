// A table on each server for the tests of one library at a time, emptied before each.
import { after, beforeEach } from 'node:test';
import { MARIADB, observerOf, PG } from './connect.js';

export const observers = { pg: await observerOf(PG), mysql: await observerOf(MARIADB) };

export const INSERT = 'INSERT INTO items VALUES (1)';

export const ids = async (server: 'pg' | 'mysql' = 'pg') =>
  (await observers[server].observe('SELECT id FROM items ORDER BY id')).map(({ id }) => id);

beforeEach(async () => {
  for (const { observe } of Object.values(observers)) {
    await observe('CREATE TABLE IF NOT EXISTS items (id INT PRIMARY KEY)');
    await observe('DELETE FROM items');
  }
  await observers.pg.observe(
    'CREATE TABLE IF NOT EXISTS parts (item INT REFERENCES items DEFERRABLE INITIALLY DEFERRED)',
  );
});
after(() => Promise.all([observers.pg.end(), observers.mysql.end()]));
