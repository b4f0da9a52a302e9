import { MANAGERS, PROGRAM } from '../../support/fixtures';
import { positionOf, Project, tsconfig } from '../../support/project';
import { TS5 } from '../../support/toolchain';

export const JEST = { jest: '30.5.2', 'ts-jest': '29.4.15', '@types/jest': '30.0.0' };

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

export const PRESET = { preset: 'ts-with' };
export const plain = (options = {}) => ({
  transform: { '\\.ts$': ['ts-jest', { compiler: 'ts-patch/compiler', ...options }] },
});
export const ESM = { extensionsToTreatAsEsm: ['.ts', '.tsx', '.mts'] };

export function create(tools, config, options = {}, files = {}) {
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

export function coverageOf(project, args: string[] = [], env = {}) {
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

export function expectFaithfulRun(tools, config, options) {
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
}

export function expectErrorsInPlace(config, options, checksTypes) {
  const manager = '{ __enter__: () => 1, __exit__() {} }';
  const project = create(TS5, config, options, {
    'src/bad/type.test.ts': `test('a', () => {\n  with (${manager} as n) <\n    n.nope\n  >\n});\nexport {};`,
    'src/bad/unclosed.test.ts': `test('a', () => {\n  with (null!) <\n});\nexport {};`,
  });
  const { status, output } = project.run('jest', ['-i', 'bad']);
  expect(status).toBe(1);
  expect(output).toMatch(/unclosed.test.ts(:2:16 -|\(2,16\):) error TS343001/);
  expect(output.includes('type.test.ts:3:7 - error TS2339')).toBe(checksTypes);
}
