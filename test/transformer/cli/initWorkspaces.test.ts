// `init` on a whole workspace, what it tells the user, and the way back.
import { join } from 'node:path';
import { checkout } from '../../support/toolchain';
import { readdirSync, statSync } from 'node:fs';
import { Project } from '../../support/project';
import { TS5 } from '../../support/toolchain';
import { setUp, undo } from './initSupport';

const WORKSPACE = {
  'package.json': {
    workspaces: ['packages/*'],
    scripts: { build: 'npm run build --workspaces', lint: 'xo --fix && knip && mystery' },
    devDependencies: { prettier: '3', vitest: '4' },
  },
  'packages/lib/package.json': { scripts: { build: 'tsc', format: 'prettier -w .' } },
  'packages/lib/tsconfig.json': '{ "extends": "../../base.json" }\n',
  'packages/tool/package.json': { scripts: { start: 'bun main.ts', test: 'vitest' } },
  'packages/tool/main.ts': '',
  'packages/assets/package.json': { scripts: { test: 'mocha' } },
  'packages/assets/index.d.ts': '',
  'base.json': '{ "compilerOptions": { "plugins": [{ "name": "other" }] } }\n',
};

function filesOf(project: Project) {
  const names = readdirSync(project.folder, { recursive: true, encoding: 'utf8' });
  const files = names.filter((name) => statSync(project.path(name)).isFile());
  return Object.fromEntries(files.map((name) => [name, project.read(name)]));
}

describe('a workspace', () => {
  let project: Project;
  let before: Record<string, string>;
  let output: string;
  beforeAll(() => {
    project = new Project(TS5, WORKSPACE);
    before = filesOf(project);
    output = project.succeed('ts-with', ['init', '--apply']);
  });

  test('each package with TypeScript is set up, and shares what the root can hold', () => {
    const changed = Object.entries(filesOf(project)).filter(
      ([name, text]) => before[name] !== text,
    );
    expect(changed.map(([name]) => name).sort()).toEqual([
      '.prettierrc',
      'knip.config.js',
      'packages/lib/package.json',
      'packages/lib/tsconfig.json',
      'packages/tool/bunfig.toml',
      'packages/tool/vitest.config.mjs',
    ]);
  });

  test('every command is accounted for', () => {
    expect(output).toContain(`Commands in the scripts of package.json:
  Set up: knip
  Harmless: npm
  Will not read blocks: xo (in lint)
  Unknown: mystery (in lint)

Commands in the scripts of packages/lib/package.json:
  Set up: tsc, prettier

Commands in the scripts of packages/tool/package.json:
  Set up: bun, vitest

Passed over, because they have no TypeScript:
  - packages/assets
`);
    expect(output).toMatch(/\n\nWARNING: Do not run 'xo --fix'.*\n$/);
  });

  test('undoing gives every file back, and removes those that were made', () => {
    expect(undo(project)).toEqual([]);
    expect(filesOf(project)).toEqual(before);
  });
});

test.each([
  ['4.1.0', false],
  ['5.1.2', true],
])("Vitest %s needs a configuration beside the root's: %s", (vitest, needsOwn) => {
  const project = new Project(null, {
    'package.json': { workspaces: ['a'] },
    'vitest.config.mjs': 'export default {};',
    'a/package.json': { scripts: { test: 'vitest' }, devDependencies: { vitest } },
    'a/tsconfig.json': {},
  });
  setUp(project);
  expect(project.has('a/vitest.config.mjs')).toBe(needsOwn);
});

test('an unknown command is enough to withhold the all-clear', () => {
  const project = new Project(TS5, {
    'package.json': { scripts: { a: 'mystery' } },
    'tsconfig.json': {},
  });
  setUp(project);
  expect(project.succeed('ts-with', ['init', '--apply'])).toMatch(
    /^init can change nothing more[^]*does not know whether/,
  );
});

test("a Yarn package gets the root's ts-with, by a path that holds in every clone", () => {
  const project = new Project(TS5, {
    'package.json': { workspaces: ['a'], dependencies: { 'ts-with': 'file:vendor/it.tgz' } },
    'yarn.lock': '__metadata:\n  version: 8\n',
    'a/package.json': {},
    'a/tsconfig.json': {},
  });
  expect(project.succeed('ts-with', ['init'])).toContain(
    'Install: yarn add ts-with@file:../vendor/it.tgz (in a)',
  );
});

test('a move to another TypeScript is announced before the install starts', () => {
  const project = new Project(
    {},
    { 'package.json': { devDependencies: { typescript: '^4.9.5', missing: 'file:missing.tgz' } } },
  );
  const { stdout } = project.run('ts-with', ['init', '--apply'], {
    env: { npm_config_offline: 'true' },
  });
  expect(stdout).toMatch(/^This project has TypeScript 4.9.5.* moves it to 5.9[^]*\$ npm install/);
});

test.each([
  ['~5.0.4', true],
  ['~5.4.5', false],
])(
  'with TypeScript %s, renewing @types/node within its major version is %s',
  (typescript, renews) => {
    const devDependencies = { typescript, '@types/node': '^18.16.3' };
    const project = new Project(null, { 'package.json': { devDependencies } });
    for (const [name, version] of Object.entries(devDependencies))
      project.write({ [`node_modules/${name}/package.json`]: { name, version: version.slice(1) } });
    const main = join(checkout, 'dist/transformer/cli/main.js');
    expect(project.succeed('node', [main, 'init']).includes(' @types/node@18')).toBe(renews);
  },
);

test('a version that a catalog holds is left to the user, and nothing changes', () => {
  const files = {
    'package.json': JSON.stringify({ devDependencies: { typescript: 'catalog:' } }),
    'pnpm-workspace.yaml': 'catalog:\n  typescript: 5.2.2\n',
    'node_modules/typescript/package.json': '{ "version": "5.2.2" }',
  };
  const project = new Project({}, files);
  const { status, stderr } = project.run('ts-with', ['init', '--apply']);
  expect([status, stderr]).toEqual([1, expect.stringMatching(/typescript@5.9, .* catalog/)]);
  expect(filesOf(project)).toEqual(files);
});

test('it names a package that imports ts-with without listing it, and a source that a config loads', () => {
  const project = new Project(null, {
    'package.json': { workspaces: ['*'] },
    'a/package.json': {},
    'a/main.ts': `import { closing } from 'ts-with';`,
    'a/vitest.config.ts': `import './main.js';\nexport default {};`,
    'b/package.json': { dependencies: { 'ts-with': '*' } },
    'b/main.ts': `import { closing } from 'ts-with';`,
  });
  const left = setUp(project).flatMap(({ tasks }) => tasks.filter((one) => !one.isAutomatic));
  expect(left.map(({ text }) => text)).toEqual([
    expect.stringMatching(/a.main.ts imports ts-with. Add that to the "dependencies"/),
    expect.stringMatching(/a.vitest.config.ts imports .*a.main.ts, which its tool loads without/),
  ]);
});

test("a tsconfig that a script gives to ts-node gets the entry, unless it inherits the root's", () => {
  const script = (name) => `TS_NODE_PROJECT=${name} mocha -r ts-node/register`;
  const project = new Project(null, {
    'package.json': { scripts: { a: script('a.json'), b: script('b.json') } },
    'tsconfig.json': '{}',
    'a.json': '{}',
    'b.json': '{ "extends": "./tsconfig.json" }',
  });
  setUp(project);
  expect(['a.json', 'b.json'].map((name) => project.read(name).includes('ts-with'))).toEqual([
    true,
    false,
  ]);
});

test('undoing lists what it cannot take back, and leaves that whole', () => {
  const files = {
    'package.json': JSON.stringify({
      scripts: { start: 'ts-with run a.ts' },
      dependencies: { 'ts-with': '1', 'ts-patch': '3' },
    }),
    '.github/workflows/ci.yml': 'steps:\n  - run: npx ts-with check\n',
    'vite.config.ts': `import tsWith from 'ts-with/vite';\nexport default make([tsWith()]);`,
    'a.ts': `import { closing } from 'ts-with';\nimport { chdir } from 'ts-with/node';`,
  };
  const project = new Project(null, files);
  expect(undo(project).map((line) => line.replace(/^.*?my project \w+./, ''))).toEqual([
    expect.stringMatching(/^.github.workflows.ci.yml:2 .*npx ts-with check$/),
    expect.stringMatching(/^package.json:1 .*ts-with run a.ts/),
    expect.stringMatching(/^vite.config.ts:1 /),
    expect.stringMatching(/^package.json lists ts-patch. Uninstall it/),
  ]);
  expect(filesOf(project)).toEqual(files);
});
