// A run takes from the cache only what it would compile again.
import {
  appendFileSync,
  cpSync,
  readdirSync,
  rmSync,
  statSync,
  symlinkSync,
  truncateSync,
} from 'node:fs';
import { join } from 'node:path';
import { MANAGERS } from '../../support/fixtures';
import { Project, tsconfig } from '../../support/project';
import { nodeBinary, toolchain, TS5, TS6, TS7, unpackInto } from '../../support/toolchain';

const MAIN = `import { Level } from './level.js';
import { Size } from 'sizes';
import { manager } from './managers.js';
class Field { declare a: 1; b?: 1 }
with (manager('m')) console.log('=', Level.Own, Size.Own, Mood.Own, 'b' in new Field());
`;
const level = (name, value) => `export const enum ${name} { Own = ${value} }`;
const declared = (name, value) => `declare const enum ${name} { Own = ${value} }`;

/** Says whether the process loaded a compiler. */
const PROBE = `process.on('exit', () => console.log(Object.keys(require.cache).some((path) => path.endsWith('Emitter.js')) ? 'compiled' : 'cached'));`;
const CACHE = 'node_modules/.cache/ts-with';

/** With its own copies of TypeScript and ts-with, and so its own cache. */
function create(tools, options = {}, files = {}) {
  const project = new Project(
    tools,
    {
      'base.json': { compilerOptions: { useDefineForClassFields: true } },
      'tsconfig.json': tsconfig({ types: [], ...options }, { extends: './base.json' }),
      'probe.cjs': PROBE,
      'src/main.ts': MAIN,
      'src/managers.ts': MANAGERS,
      'src/level.ts': level('Level', 1),
      'src/mood.d.ts': declared('Mood', 1),
      'sizes1/index.d.ts': `export ${declared('Size', 1)}`,
      'sizes2/index.d.ts': `export ${declared('Size', 2)}`,
      ...files,
    },
    { node: nodeBinary(24) },
  );
  const typescript = join(toolchain(tools), 'node_modules/typescript');
  cpSync(typescript, project.path('node_modules/typescript'), { recursive: true });
  unpackInto(project.folder);
  symlinkSync(project.path('sizes1'), project.path('node_modules/sizes'));
  const args = ['-r', './probe.cjs', '--import', 'ts-with/register', 'src/main.ts'];
  const summary = (output: string) => output.match(/(?<=^= ).*|^compiled|^cached/gm)!.join(' ');
  const run = () => summary(project.succeed('node', args));
  /** The first run after a change compiles, and the second does not. */
  const expectRuns = (result: string) =>
    expect([run(), run()]).toEqual([`${result} compiled`, `${result} cached`]);
  return { project, args, summary, run, expectRuns };
}

describe.each([
  ['5.9', TS5],
  ['6', TS6],
  ['7', TS7],
])('on TypeScript %s', (_version, tools) => {
  test('follows every file that the output rests on', () => {
    const { project, run, expectRuns } = create(tools);
    expectRuns('1 1 1 true');
    project.write({ 'src/level.ts': level('Level', 2) });
    expectRuns('2 1 1 true');
    rmSync(project.path('node_modules/sizes'));
    symlinkSync(project.path('sizes2'), project.path('node_modules/sizes'));
    expectRuns('2 2 1 true');
    project.write({ 'src/mood.d.ts': declared('Mood', 2) });
    expectRuns('2 2 2 true');
    project.write({ 'base.json': { compilerOptions: { useDefineForClassFields: false } } });
    expectRuns('2 2 2 false');
    project.write({
      'src/mood.d.ts': '',
      'src/main.ts': `Object.assign(globalThis, { Mood: { Own: 0 } });\n${MAIN}`,
    });
    expectRuns('2 2 0 false');
    project.write({ 'src/more/mood.d.ts': declared('Mood', 3) });
    expectRuns('2 2 3 false');
    project.write({ 'src/log.txt': '' });
    expect(run()).toBe('2 2 3 false cached');
  });

  test('compiles a file anew that the running program has written', () => {
    const { run } = create(
      tools,
      { module: 'esnext', moduleResolution: 'bundler' },
      {
        'src/made.ts': `console.log('= old');`,
        'src/main.ts': `import { writeFileSync } from 'node:fs';
          writeFileSync('src/made.ts', "console.log('= new'); export {}; // __dirname");
          await import('./made.js');`,
      },
    );
    expect(run()).toBe('new compiled');
  });

  test('under isolatedModules, follows the file, its format, the configuration and both tools', () => {
    const main = (n) =>
      `class Field { b?: 1 }\nconsole.log('=', ${n}, typeof module, 'b' in new Field());`;
    const { project, run, expectRuns } = create(
      tools,
      { isolatedModules: true },
      { 'src/main.ts': main(1) },
    );
    expectRuns('1 object true');
    project.write({ 'src/level.ts': '', 'src/new.ts': '' });
    expect(run()).toBe('1 object true cached');
    project.write({ 'src/main.ts': main(2) });
    expectRuns('2 object true');
    project.write({ 'package.json': { type: 'module' } });
    expectRuns('2 undefined true');
    project.write({ 'base.json': { compilerOptions: { useDefineForClassFields: false } } });
    expectRuns('2 undefined false');
    appendFileSync(
      project.path('node_modules/ts-with/dist/transformer/core/expansion/template.js'),
      '//',
    );
    expectRuns('2 undefined false');
    const manifest = 'node_modules/typescript/package.json';
    const { version, ...rest } = JSON.parse(project.read(manifest));
    project.write({ [manifest]: { ...rest, version: `${version}+next` } });
    expectRuns('2 undefined false');
  });
});

test('follows a referenced project, and keeps its declarations while it is unchanged', () => {
  const { project, expectRuns } = create(
    TS7,
    {},
    {
      'tsconfig.json': tsconfig({ types: [] }, { references: [{ path: 'lib' }] }),
      'lib/tsconfig.json': tsconfig({ types: [], composite: true }),
      'lib/src/first.ts': level('First', 1),
      'lib/src/level.ts': `import { First } from './first.js';\n${level('Level', 'First.Own')}`,
      'src/main.ts': `import { Level } from '../lib/dist/level.js';\nconsole.log('=', Level.Own);`,
    },
  );
  expectRuns('1');
  project.write({ 'lib/src/first.ts': level('First', 2) });
  expectRuns('2');

  const entries = () =>
    readdirSync(project.path(`${CACHE}/files`)).map(
      (name) => statSync(project.path(`${CACHE}/files/${name}`)).ino,
    );
  const before = entries();
  appendFileSync(project.path('src/main.ts'), '\n');
  expectRuns('2');
  expect([before.length, entries().filter((one) => before.includes(one)).length]).toEqual([2, 1]);
  // The entry that was just written rests on the other project too.
  project.write({ 'lib/src/first.ts': level('First', 3) });
  expectRuns('3');
});

test('runs with a cache that is cut short, contended, or cannot be written', async () => {
  const { project, args, summary, run, expectRuns } = create(TS6);
  const runs = Array.from({ length: 4 }, () => project.start('node', args).next(/compiled|cached/));
  for (const output of await Promise.all(runs)) expect(summary(output)).toMatch(/^1 1 1 true/);
  expect(run()).toBe('1 1 1 true cached');
  for (const kind of ['files', 'reads']) {
    const folder = project.path(`${CACHE}/${kind}`);
    for (const name of readdirSync(folder)) truncateSync(join(folder, name), 150);
    expectRuns('1 1 1 true');
  }
  rmSync(project.path(CACHE), { recursive: true });
  project.write({ [CACHE]: 'a file' });
  expect([run(), run()]).toEqual(Array(2).fill('1 1 1 true compiled'));
});
