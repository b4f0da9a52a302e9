// `TransactionBlock` by itself. Its source is a real SQLite, with each statement delayed as a server's would be.
import { join } from 'node:path';
import { buildSync } from 'esbuild';
import initSqlJs, { type Database } from 'sql.js';
import { rejectionOf, tick } from './support';

// The package does not export these.
const { TransactionBlock, lease, sqlite, sqlSavepoint } = (() => {
  const contents = ['TransactionBlock', 'lease', 'dialects/sqlite', 'scopes']
    .map((name) => `export * from './${name}.js';`)
    .join('');
  const stdin = { contents, resolveDir: join(__dirname, '../../runtime/transaction') };
  const { text } = buildSync({ stdin, bundle: true, format: 'cjs', write: false }).outputFiles[0];
  const module = { exports: {} as any };
  new Function('module', text)(module);
  return module.exports;
})();

let db: Database;
let sent: string[];
let controller: AbortController;
const failure = new Error('the body failed');

beforeEach(async () => {
  db = new (await initSqlJs()).Database();
  db.run('CREATE TABLE items (id INT PRIMARY KEY)');
  sent = [];
  controller = new AbortController();
});
afterEach(() => db.close());

/** BEGIN fails if a transaction has been left open. */
const rows = () => db.exec('BEGIN; SELECT id FROM items; COMMIT')[0]?.values.flat() ?? [];

async function execute(text: string) {
  sent.push(text);
  await tick();
  db.run(text);
}

const insert = (tx, id: number) => tx.execute(`INSERT INTO items VALUES (${id})`);

/** The source of a pool, or of a handle. `more` replaces its members. */
const sourceOf = (target = {}, more = {}) => ({
  library: 'a library',
  db: target,
  dialect: () => sqlite,
  isInTransaction: () => false,
  sql: (handle) => handle,
  async begin() {
    await execute('BEGIN');
    return {
      handle: { execute },
      commit: () => execute('COMMIT'),
      rollback: () => execute('ROLLBACK'),
    };
  },
  savepoint: (outer) => sqlSavepoint(outer, outer),
  guard: (handle, gate) => lease(handle, gate, ['execute']),
  ...more,
});

async function inBlock(source, options, body: (tx) => unknown) {
  const block = await TransactionBlock.enter(source, options);
  try {
    await body(block.value);
  } catch (error) {
    await block.exit({ error });
    throw error;
  }
  await block.exit(undefined);
}

test.each([
  ['commit', undefined, [1]],
  ['rollback', { error: failure }, []],
])('a %s takes the work that was sent, and none that comes later', async (_, thrown, expected) => {
  const block = await TransactionBlock.enter(sourceOf(), {});
  const early = insert(block.value, 1);
  const ended = block.exit(thrown);
  await expect(insert(block.value, 2)).rejects.toThrow('has ended');
  await Promise.all([early, ended]);
  expect(rows()).toEqual(expected);
});

test("a savepoint's handle ends with it, and the one outside goes on", async () => {
  await inBlock(sourceOf(), {}, async (tx) => {
    let late;
    await inBlock(sourceOf(tx), {}, (inner) => insert((late = inner), 1));
    await expect(insert(late, 2)).rejects.toThrow('has ended');
    await expect(TransactionBlock.enter(sourceOf(late), {})).rejects.toThrow('has ended');
    await insert(tx, 3);
  });
  expect(rows()).toEqual([1, 3]);
});

test('it does not succeed where the database has ended the transaction', async () => {
  const body = (tx) => insert(tx, 1).then(() => tx.execute('ROLLBACK'));
  expect((await rejectionOf(() => inBlock(sourceOf(), {}, body))).name).toBe(
    'TransactionLostError',
  );
  expect(rows()).toEqual([]);
});

test.each(['sql', 'driverOf', 'guard'])('it rolls back if %s fails after BEGIN', async (name) => {
  const source = sourceOf(
    {},
    {
      [name]: () => {
        throw failure;
      },
    },
  );
  await expect(TransactionBlock.enter(source, {})).rejects.toBe(failure);
  expect(sent).toEqual(['BEGIN', 'ROLLBACK']);
});

describe('with a signal', () => {
  test('nothing is sent if it has aborted', async () => {
    await expect(
      TransactionBlock.enter(sourceOf(), { signal: AbortSignal.abort('why') }),
    ).rejects.toBe('why');
    await tick();
    expect(sent).toEqual([]);
  });

  test('an abort ends the wait for a connection, which is rolled back when it comes', async () => {
    let connect!: () => void;
    const connected = new Promise<void>((resolve) => (connect = resolve));
    const source = sourceOf({}, { begin: () => connected.then(sourceOf().begin) });
    const entering = TransactionBlock.enter(source, { signal: controller.signal });
    await tick();
    controller.abort('why');
    await expect(entering).rejects.toBe('why');
    connect();
    while (!sent.includes('ROLLBACK')) await tick();
    await tick();
    expect([sent, rows()]).toEqual([['BEGIN', 'ROLLBACK'], []]);
  });

  test('an abort at any moment leaves all rows and no error, or none and the reason', async () => {
    const outcomes: string[] = [];
    for (let ticks = 0; ticks < 12; ticks++) {
      db.run('DELETE FROM items');
      const racer = new AbortController();
      const outcome = inBlock(sourceOf(), { signal: racer.signal }, async (tx) => {
        await insert(tx, 1);
        await inBlock(sourceOf(tx), {}, (inner) => insert(inner, 2));
      }).then(() => 'done', String);
      for (let i = 0; i < ticks; i++) await tick();
      racer.abort('why');
      // A block that was aborted as it began rolls back after it has thrown.
      for (let i = 0; i < 12; i++) await tick();
      outcomes.push(`${await outcome} ${rows()}`);
    }
    expect([...new Set(outcomes)]).toEqual(['why ', 'done 1,2']);
  });

  test('the ROLLBACK waits until the request to cancel has arrived', async () => {
    const guard = (handle, gate) => {
      gate.cancel = () =>
        tick()
          .then(tick)
          .then(tick)
          .then(() => sent.push('cancelled'));
      return handle;
    };
    const block = inBlock(sourceOf({}, { guard }), { signal: controller.signal }, () =>
      controller.abort('why'),
    );
    await expect(block).rejects.toBe('why');
    expect(sent.slice(-2)).toEqual(['cancelled', 'ROLLBACK']);
  });
});
