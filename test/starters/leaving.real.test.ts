// The whole way in and out, in workspaces that install for themselves.
import { readdirSync, rmSync } from 'node:fs';
import { tsconfig } from '../support/project';
import { BLOCKS, standalone } from './support';

const TEST = `import assert from 'node:assert';
import { test } from 'node:test';
import { greeting, later } from 'library';

test('greets', async () => {
  async with ({ __enter__: later, __exit__() {} } as text) {
    assert.equal(greeting().text + (await text), 'syncasync');
  }
});
`;

const config = (references: object[]) =>
  tsconfig({ plugins: undefined, composite: true }, { references });

const SETTINGS = {
  'tsconfig.json': {
    files: [],
    references: [{ path: 'packages/library' }, { path: 'packages/app' }],
  },
  'packages/library/tsconfig.json': config([]),
  'packages/app/tsconfig.json': config([{ path: '../library' }]),
};

test('after init and eject, plain tsc builds the workspaces and their tests pass', () => {
  const scripts = {
    build: 'tsc -b',
    test: 'npm run build && node --test packages/app/dist/main.test.js',
  };
  const project = standalone({
    ...SETTINGS,
    '.gitignore': 'node_modules\ndist\n*.tsbuildinfo\n',
    'package.json': {
      name: 'root',
      workspaces: ['packages/*'],
      scripts,
      devDependencies: {
        typescript: '5.9.3',
        '@types/node': '20.19.43',
        'ts-with': `file:${process.env.TS_WITH_TARBALL}`,
      },
    },
    'packages/library/package.json': {
      name: 'library',
      version: '1.0.0',
      main: 'dist/index.js',
      scripts: { build: 'tsc' },
    },
    'packages/library/src/index.ts': BLOCKS,
    'packages/app/package.json': {
      name: 'app',
      type: 'module',
      dependencies: { library: '1.0.0' },
    },
    'packages/app/src/main.test.ts': TEST,
  });
  const read = (name: string) => JSON.parse(project.read(name));
  const settings = () => [
    ...Object.keys(SETTINGS).map(read),
    ...['.', 'packages/library'].map((folder) => read(`${folder}/package.json`).scripts),
  ];
  const original = settings();

  project.succeed('npm', ['install']);
  project.succeed('ts-with', ['init', '--apply']);
  expect(settings()).not.toEqual(original);
  expect(project.succeed('npm', ['test'])).toMatch(/pass 1$/m);
  const declarations = project.read('packages/library/dist/index.d.ts');

  project.succeed('git', ['init', '-q']);
  project.succeed('git', ['add', '-A']);
  project.succeed('git', [
    '-c',
    'user.name=test',
    '-c',
    'user.email=test@example.com',
    'commit',
    '-qm',
    'test',
  ]);
  expect(project.succeed('ts-with', ['eject', '--apply'])).toContain('4 with-blocks in 2 files');
  expect(settings()).toEqual(original);

  for (const name of readdirSync(project.path('packages')))
    for (const output of ['dist', 'tsconfig.tsbuildinfo'])
      rmSync(project.path(`packages/${name}/${output}`), { recursive: true, force: true });
  expect(project.succeed('npm', ['test'])).toMatch(/^> tsc -b$[^]*pass 1$/m);
  expect(project.read('packages/library/dist/index.d.ts')).toBe(declarations);
});
