import { readFileSync, writeFileSync } from 'node:fs';
import { Project } from '../../support/project';
import { TS5, TS5_OLDEST, TS6, TS7, unpackInto } from '../../support/toolchain';
import {
  coverageOf,
  create,
  ESM,
  expectErrorsInPlace,
  expectFaithfulRun,
  JEST,
  plain,
  PRESET,
} from './jestSupport';

const isolated = { isolatedModules: true };

test.each([
  ['the preset on 5.4', TS5_OLDEST, PRESET, {}],
  ['the preset on 6', TS6, PRESET, {}],
  ['the preset with isolatedModules', TS6, PRESET, isolated],
  [
    'the preset with isolatedModules and nodenext',
    TS5,
    PRESET,
    { ...isolated, module: 'nodenext' },
  ],
  ['the preset with ESM', TS6, { ...PRESET, ...ESM }, {}],
  ['plain ts-jest on 5.9', TS5, plain(), {}],
  ['plain ts-jest with isolatedModules', TS6, plain(), isolated],
  ['plain ts-jest with useESM', TS6, { ...plain({ useESM: true }), ...ESM }, {}],
])('%s: same results, stack positions and full coverage', (_name, tools, config, options) => {
  expectFaithfulRun(tools, config, options);
});

test('V8 coverage does not count generated code either', () => {
  const { covered } = coverageOf(create(TS6, PRESET), ['--coverageProvider=v8']);
  expect(covered).toMatchObject({
    branches: { pct: 100 },
    functions: { pct: 100 },
    lines: { pct: 100 },
  });
});

test.each([
  ['the preset', PRESET, {}, true],
  ['the preset with isolatedModules', PRESET, isolated, false],
  ['plain ts-jest', plain(), {}, true],
  ['plain ts-jest with isolatedModules', plain(), isolated, false],
])('%s reports errors where they are', (_name, config, options, checksTypes) => {
  expectErrorsInPlace(config, options, checksTypes);
});

test('the preset works where plain ts-jest has transformed JavaScript first', () => {
  const config = {
    ...PRESET,
    transform: { '\\.js$': 'ts-jest' },
    setupFiles: ['./src/first.js'],
  };
  const project = create(TS5, config, { allowJs: true }, { 'src/first.js': 'export {};' });
  expect(project.succeed('jest')).toContain('1 passed');
});

test('init fixes the preset beside a transform for ts-jest', () => {
  const project = create(TS5, { ...PRESET, transform: { '^.+\\.ts$': 'ts-jest' } });
  project.write({ 'package.json': { scripts: { test: 'jest' } } });
  expect(project.run('jest').status).toBe(1);
  expect(project.succeed('ts-with', ['init'])).toContain("'ts-with/jest' in place of 'ts-jest'");
  project.succeed('ts-with', ['init', '--apply']);
  expect(project.succeed('jest')).toContain('1 passed');
});

test.each(['preserve', 'nodenext'])('the ESM recipe runs an .mts test under %s', (module) => {
  const source = `import { nullcontext } from 'ts-with';
    async with (nullcontext(import.meta.url) as url) < test('a', () => expect(url).toMatch(/mts$/)) >`;
  const project = create(TS5, { ...PRESET, ...ESM }, { module }, { 'src/b.test.mts': source });
  const env = { NODE_OPTIONS: '--experimental-vm-modules' };
  expect(project.succeed('jest', ['b.test'], { env })).toContain('1 passed');
});

test('an upgrade leaves nothing stale in a warm cache', () => {
  const source = `function f() { with (null!) {} }\ntest('a', () => console.log(/\\w+_mgr/.exec(String(f))![0]));`;
  const project = create(TS5, PRESET, isolated, { 'src/a.test.ts': source });
  unpackInto(project.folder);
  expect(project.succeed('jest')).toContain('_with_mgr');
  const names = project.path('node_modules/ts-with/dist/transformer/core/expansion/names.js');
  writeFileSync(names, readFileSync(names, 'utf8').replace("'_with_'", "'_upgraded_'"));
  expect(project.succeed('jest')).toContain('_upgraded_mgr');
});

test.each([
  ['ts-jest is missing', TS5, 'npm install --save-dev ts-jest'],
  ['TypeScript is 7', TS7, 'needs TypeScript 5 or 6'],
])('the preset says what to do when %s', (_name, tools, advice) => {
  const project = new Project(
    { ...tools, jest: JEST.jest },
    { 'jest.config.json': PRESET, 'a.test.ts': '' },
  );
  expect(project.run('jest').output).toContain(advice);
});
