// better-sqlite3, and the libraries on top of it.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import Database from 'better-sqlite3';
import { drizzle } from 'drizzle-orm/better-sqlite3';
import knex from 'knex';
import { Kysely, sql, SqliteDialect } from 'kysely';
import { DataSource } from 'typeorm';
import { scoped, transaction } from 'ts-with';
import { newFile, syncSuite } from './sqlite.js';
import { rejectsWith, suite, type Library, type Opened } from './suite.js';

function onFile(
  name: string,
  kind: Library['kind'],
  open: (file: string) => Promise<Omit<Opened, 'observe'>>,
  more?: Parameters<typeof suite>[1],
) {
  suite(
    {
      name,
      kind,
      dialect: 'sqlite',
      async open() {
        const file = newFile();
        const observer = new Database(file, { timeout: 0 });
        const observe = async (text: string) =>
          text.startsWith('SELECT') ? observer.prepare(text).all() : (observer.exec(text), []);
        return { ...(await open(file)), observe };
      },
    },
    more,
  );
}

onFile(
  'better-sqlite3',
  'single',
  async (file) => {
    const db = new Database(file);
    return { source: () => db, query: (tx, text) => tx.exec(text), close: () => db.close() };
  },
  syncSuite,
);

onFile(
  'Drizzle on better-sqlite3',
  'single',
  async (file) => {
    const db = drizzle(file);
    return { source: () => db, query: (tx, text) => tx.run(text), close: () => db.$client.close() };
  },
  syncSuite,
);

for (const kind of ['queue', 'begun'] as const) {
  onFile(`knex on better-sqlite3 (${kind})`, kind, async (filename) => {
    const db = knex({ client: 'better-sqlite3', connection: { filename }, useNullAsDefault: true });
    await db.raw('PRAGMA foreign_keys = ON');
    return {
      source: () => (kind === 'begun' ? db.transaction() : db),
      query: (tx, text) => tx.raw(text),
      close: () => db.destroy(),
    };
  });

  onFile(`Kysely on better-sqlite3 (${kind})`, kind, async (file) => {
    const db = new Kysely({ dialect: new SqliteDialect({ database: new Database(file) }) });
    return {
      source: () => (kind === 'begun' ? db.startTransaction().execute() : db),
      query: (tx, text) => sql.raw(text).execute(tx),
      close: () => db.destroy(),
    };
  });
}

onFile('TypeORM on better-sqlite3', 'single', async (database) => {
  const db = await new DataSource({ type: 'better-sqlite3', database }).initialize();
  return { source: () => db, query: (tx, text) => tx.query(text), close: () => db.destroy() };
});

test("scoped refuses better-sqlite3's synchronous callback", async () => {
  const db = new Database(':memory:');
  await rejectsWith(async () => {
    async with (scoped((body) => db.transaction(body)())) assert.fail('The body ran');
  }, /cannot return a promise/);
  await rejectsWith(async () => {
    async with (scoped(db, 'transaction')) assert.fail('The body ran');
  }, /call its callback/);
});

test('a driver to which the user has added begin, commit and rollback is driven by those', () => {
  const calls: string[] = [];
  const methods = {
    begin: () => calls.push('begin'),
    commit: () => calls.push('commit'),
    rollback() {},
  };
  with (transaction(Object.assign(new Database(':memory:'), methods))) {}
  assert.deepEqual(calls, ['begin', 'commit']);
});
