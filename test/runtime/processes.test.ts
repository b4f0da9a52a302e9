// What `ts-with/node` does to a whole process, on each version of Node.
import { Project, tsconfig } from '../support/project';
import { nodeBinary, TS5 } from '../support/toolchain';

const SETTING = `import assert from 'node:assert/strict';
import { AsyncLocalStorage } from 'node:async_hooks';
import { once } from 'node:events';
import { Agent, createServer, get } from 'node:http';
import { setImmediate as tick } from 'node:timers/promises';
import { aclosing } from 'ts-with';
import { setting } from 'ts-with/node';

const storage = new AsyncLocalStorage<string>();
const seen = () => storage.getStore() ?? '-';

async function task(name: string) {
  const values = [seen()];
  let started;
  with (await setting(storage, name) as bound) {
    values.push(bound, seen());
    await tick();
    await assert.rejects(async () => {
      async with (await setting(storage, 'inner')) throw values.push(seen());
    });
    values.push(seen());
    started = tick().then(seen);
  }
  values.push(seen(), await started, seen());
  return values.join(' ');
}

// This is the first use of any storage in the process.
const tasks = [task('a'), task('b')];
console.log(seen());
console.log((await Promise.all(tasks)).join('\\n'));
console.log(await storage.run('outer', task, 'c'));

const server = createServer(async (request, response) => {
  const before = seen();
  with (await setting(storage, request.url!)) {
    response.end(before + seen());
    await once(server, 'close');
  }
});
async with (aclosing(server.listen(0, '127.0.0.1')), aclosing(new Agent({ keepAlive: true, maxSockets: 1 })) as agent) {
  await once(server, 'listening');
  for (const path of ['/1', '/2']) {
    const [response] = await once(get({ host: '127.0.0.1', port: (server.address() as any).port, path, agent }), 'response');
    console.log((await response.toArray()).join());
  }
}
console.log(seen());
`;

const GENERATORS = `import { AsyncLocalStorage } from 'node:async_hooks';
import { setImmediate as tick } from 'node:timers/promises';
import { setting } from 'ts-with/node';

const user = new AsyncLocalStorage<string>();

async function* across() {
  with (await setting(user, 'generator')) yield user.getStore();
}

async function* between() {
  for (const _ of [1, 2]) {
    let seen;
    with (await setting(user, 'generator')) seen = await tick().then(() => user.getStore());
    yield seen;
  }
}

const AS = {
  run: (name: string, body: () => Promise<void>) => user.run(name, body),
  async setting(name: string, body: () => Promise<void>) {
    with (await setting(user, name)) await body();
  },
};

for (const as of Object.values(AS)) {
  for (const [make, how] of [[across, 'next'], [across, 'return'], [across, 'throw'], [between, 'next']] as const) {
    const generator = make();
    const seen: unknown[] = [];
    await as('first', async () => void seen.push((await generator.next()).value, user.getStore()));
    await as('second', async () => {
      const resumed = generator[how](undefined as never);
      seen.push(user.getStore());
      seen.push(await resumed.then(({ value }) => value, (error) => error.message.slice(0, 24)), user.getStore());
    });
    console.log(seen.join());
  }
}
`;

const REPORTS = `import assert from 'node:assert/strict';
import { test } from 'node:test';
import { setTimeout as sleep } from 'node:timers/promises';
import { redirectStdout } from 'ts-with/node';

test('one whose report is on its way', () => {});
test('outer', async (t) => {
  with (redirectStdout() as output) {
    await t.test('inner', () => console.log('captured'));
    await sleep(50);
    assert.equal(output.text, 'captured\\n');
  }
});
`;

let project: Project;
beforeAll(() => {
  project = new Project(TS5, {
    'tsconfig.json': tsconfig(),
    'src/setting.mts': SETTING,
    'src/generators.mts': GENERATORS,
    'src/reports.mts': REPORTS,
  });
  project.succeed('tspc');
});

describe.each([20, 22, 24] as const)('on Node %i', (major) => {
  test('setting holds for its block and what that starts, and for nobody else', () => {
    expect(
      project.succeed('node', ['dist/setting.mjs'], { node: nodeBinary(major) }).split('\n'),
    ).toEqual([
      '-',
      '- a a inner a - a -',
      '- b b inner b - b -',
      'outer c c inner c outer c outer',
      '-/1',
      '-/2',
      '-',
      '',
    ]);
  });

  test('setting gives no value to whoever resumes or closes a generator, and says that it lost its own', () => {
    const lost = 'generator,first,second,setting() could not keep,second';
    const each = [lost, lost, lost, 'generator,first,second,generator,second'];
    const output = project.succeed('node', ['dist/generators.mjs'], { node: nodeBinary(major) });
    expect(output.split('\n')).toEqual([...each, ...each, '']);
  });

  test("redirectStdout lets node --test's reports through", () => {
    const output = project.succeed('node', ['--test', '--test-reporter=tap', 'dist/reports.mjs'], {
      node: nodeBinary(major),
    });
    expect(output).toContain('# pass 3\n');
  });
});
