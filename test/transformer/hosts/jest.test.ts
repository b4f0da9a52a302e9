import { readFileSync, writeFileSync } from 'node:fs';
import { MANAGERS, PROGRAM } from '../../support/fixtures';
import { positionOf, Project, tsconfig } from '../../support/project';
import { TS5, TS6, TS7, unpackInto } from '../../support/toolchain';

const JEST = { jest: '30.5.2', 'ts-jest': '29.4.15', '@types/jest': '30.0.0' };

const COVERED = `import { asyncManager, manager } from './managers.js';

export async function covered(loud: boolean) {
  with (manager('a') as a, manager('b')) <
    if (loud) console.log(a.name);
  >
  async with (asyncManager('c') as c) {
    return c.name;
  }
}
`;

const TEST = `import { contextmanager } from 'ts-with';
import { covered } from './covered.js';
import { main } from './program.js';

console.log = () => {};
test('blocks', async () => {
  with (contextmanager(function* () { yield 1; })() as one) < expect(one).toBe(1) >
  expect([await covered(true), await covered(false)]).toEqual(['c', 'c']);
  const error = await main(true).catch((error) => error);
  expect(error.stack).toContain('program.ts:${positionOf(PROGRAM, 'new Error')}');
});
`;

const PRESET = { preset: 'ts-with' };
const plain = (options = {}) => ({
  transform: { '\\.ts$': ['ts-jest', { compiler: 'ts-patch/compiler', ...options }] },
});
const ESM = { extensionsToTreatAsEsm: ['.ts'] };

function create(tools, config, options = {}, files = {}) {
  const compilerOptions = {
    module: 'preserve',
    esModuleInterop: true,
    types: ['node', 'jest'],
    ...options,
  };
  return new Project(
    { ...tools, ...JEST },
    {
      'tsconfig.json': tsconfig(compilerOptions),
      'jest.config.json': {
        ...config,
        cacheDirectory: '.cache',
        moduleNameMapper: { '^(\\./.*)\\.js$': '$1' },
      },
      'src/managers.ts': MANAGERS,
      'src/program.ts': PROGRAM,
      'src/covered.ts': COVERED,
      'src/a.test.ts': TEST,
      ...files,
    },
  );
}

function coverageOf(project, args: string[] = [], env = {}) {
  const flags = [
    '--coverage',
    '--coverageReporters=json-summary',
    '--coverageReporters=json',
    ...args,
  ];
  project.succeed('jest', flags, { env });
  const read = (name, file) =>
    JSON.parse(project.read(`coverage/coverage-${name}.json`))[project.path(file)];
  return { covered: read('summary', 'src/covered.ts'), program: read('final', 'src/program.ts') };
}

const isolated = { isolatedModules: true };

test.each([
  ['the preset on 5.9, with no entry in tsconfig.json', TS5, PRESET, { plugins: [] }],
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
  const env =
    'extensionsToTreatAsEsm' in config ? { NODE_OPTIONS: '--experimental-vm-modules' } : {};
  const { covered, program } = coverageOf(create(tools, config, options), [], env);
  expect(covered).toMatchObject({
    branches: { total: 2, pct: 100 },
    functions: { total: 1, pct: 100 },
    statements: { pct: 100 },
  });
  const missed = Object.keys(program.s).filter((id) => program.s[id] === 0);
  const places = missed
    .map((id) => program.statementMap[id].start)
    .map(({ line, column }) => `${line}:${column + 1}`);
  expect(places).toEqual([positionOf(PROGRAM, 'return c.name')]);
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
  const manager = '{ __enter__: () => 1, __exit__() {} }';
  const project = create(TS5, config, options, {
    'src/bad/type.test.ts': `test('a', () => {\n  with (${manager} as n) <\n    n.nope\n  >\n});\nexport {};`,
    'src/bad/unclosed.test.ts': `test('a', () => {\n  with (null!) <\n});\nexport {};`,
  });
  const { status, output } = project.run('jest', ['-i', 'bad']);
  expect(status).toBe(1);
  expect(output).toMatch(/unclosed.test.ts(:2:16 -|\(2,16\):) error TS343001/);
  expect(output.includes('type.test.ts:3:7 - error TS2339')).toBe(checksTypes);
});

test('an upgrade leaves nothing stale in a warm cache', () => {
  const source = `function f() { with (null!) {} }\ntest('a', () => console.log(/\\w+_mgr/.exec(String(f))![0]));`;
  const project = create(TS5, PRESET, isolated, { 'src/a.test.ts': source });
  unpackInto(project.folder);
  expect(project.succeed('jest')).toContain('_with_mgr');
  const names = project.path('node_modules/ts-with/dist/transformer/expansion/names.js');
  writeFileSync(names, readFileSync(names, 'utf8').replace("'_with_'", "'_upgraded_'"));
  expect(project.succeed('jest')).toContain('_upgraded_mgr');
});

test.each([
  ['ts-jest is missing', TS5, 'npm install --save-dev ts-jest'],
  ['TypeScript is 7', TS7, 'needs TypeScript 5.9 or 6'],
])('the preset says what to do when %s', (_name, tools, advice) => {
  const project = new Project(
    { ...tools, jest: JEST.jest },
    { 'jest.config.json': PRESET, 'a.test.ts': '' },
  );
  expect(project.run('jest').output).toContain(advice);
});
