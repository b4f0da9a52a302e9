// `init --apply` under each package manager.
import { rmSync } from 'node:fs';
import { tsconfig } from '../support/project';
import { BLOCKS, expectBuildToFindTypeError, stamps, standalone } from './support';

const OPTIONS = { types: [], lib: ['es2022', 'dom'], plugins: undefined };
const main = (from) =>
  `import { greeting, later } from '${from}';\nconsole.log(greeting().text, await later());\n`;

test('a pnpm workspace with project references', () => {
  const source = `file:${process.env.TS_WITH_TARBALL}`;
  const project = standalone(
    {
      'package.json': {
        private: true,
        scripts: { build: 'tsc -b', start: 'node packages/app/dist/main.js' },
        devDependencies: { typescript: '~7.0.2' },
      },
      'pnpm-workspace.yaml': 'packages:\n  - packages/*\n',
      'tsconfig.json': { files: [], references: [{ path: 'packages/app' }] },
      'packages/lib/package.json': { name: '@my/lib', type: 'module', exports: './dist/blocks.js' },
      'packages/lib/tsconfig.json': tsconfig({ ...OPTIONS, composite: true }),
      'packages/lib/src/blocks.ts': BLOCKS,
      'packages/app/package.json': {
        name: '@my/app',
        type: 'module',
        scripts: { check: 'tsc --noEmit' },
        dependencies: { '@my/lib': 'workspace:*' },
      },
      'packages/app/tsconfig.json': tsconfig(OPTIONS, { references: [{ path: '../lib' }] }),
      'packages/app/src/main.ts': main('@my/lib'),
      // Nothing references it.
      'packages/apart/package.json': { name: '@my/apart', scripts: { check: 'tsc --noEmit' } },
      'packages/apart/tsconfig.json': tsconfig(OPTIONS),
      'packages/apart/src/blocks.ts': BLOCKS,
    },
    'pnpm',
  );
  project.succeed('pnpm', ['add', '-w', source]);
  expect(project.succeed('pnpm', ['exec', 'ts-with', 'init'])).toContain(
    'Install: pnpm add -w -D typescript@7.1\n',
  );
  project.succeed('pnpm', ['exec', 'ts-with', 'init', '--apply']);
  for (const folder of ['.', 'packages/app'])
    rmSync(project.path(`${folder}/node_modules`), { recursive: true });
  project.succeed('pnpm', ['install', '--frozen-lockfile']);

  project.succeed('pnpm', ['-r', 'check']);
  expect(project.succeed('pnpm', ['exec', 'ts-with', 'run', 'packages/app/src/main.ts'])).toBe(
    'sync async\n',
  );
  project.succeed('pnpm', ['run', 'build']);
  expect(project.succeed('pnpm', ['start'])).toContain('sync async\n');
  expectBuildToFindTypeError(project, 'packages/lib/src/blocks.ts', 'pnpm');
});

test("a Yarn workspace under Plug'n'Play builds, and Prettier finds the plugin", () => {
  const source = `file:${process.env.TS_WITH_TARBALL}`;
  const library = (name: string) => ({
    [`${name}/package.json`]: {
      name,
      scripts: { build: 'tsc', format: 'prettier --write src' },
      devDependencies: { prettier: '3.10.3', typescript: '5.9.3' },
    },
    [`${name}/tsconfig.json`]: tsconfig(OPTIONS),
    [`${name}/src/blocks.ts`]: BLOCKS.replace('as made)', 'as   made )'),
  });
  const project = standalone(
    {
      'package.json': { workspaces: ['a', 'b'] },
      ...library('a'),
      ...library('b'),
      'a/prettier.config.cjs': 'module.exports = { singleQuote: true };\n',
    },
    'yarn',
  );
  project.succeed('yarn', ['add', `ts-with@${source}`]);
  project.succeed('yarn', ['ts-with', 'init', '--apply']);
  for (const script of ['build', 'format'])
    project.succeed('yarn', ['workspaces', 'foreach', '--all', 'run', script]);
  expect(project.read('a/src/blocks.ts')).toBe(BLOCKS);
  expect(project.read('b/src/blocks.ts')).toBe(BLOCKS.replaceAll("'", '"'));
  for (const name of ['a', 'b'])
    expect(project.read(`${name}/dist/blocks.js`)).toContain('finally');
});

test.each([
  ['yarn', 'yarn add -D typescript@5.9', ['node', 'dist/main.js']],
  ['bun', 'bun add -D typescript@5.9', ['run', 'src/main.ts']],
] as const)('%s installs a TypeScript that works', (manager, advice, start) => {
  const project = standalone(
    {
      'package.json': {
        name: 'app',
        type: 'module',
        scripts: { build: 'tsc' },
        devDependencies: { typescript: '5.3.3', ...(manager === 'bun' && { '@types/bun': '1' }) },
      },
      'tsconfig.json': tsconfig(OPTIONS),
      'src/blocks.ts': BLOCKS,
      'src/main.ts': main('./blocks.js'),
    },
    manager,
  );
  project.succeed(manager, ['add', `ts-with@file:${process.env.TS_WITH_TARBALL}`]);
  expect(project.succeed(manager, ['run', 'ts-with', 'init'])).toContain(`Install: ${advice}\n`);
  project.succeed(manager, ['run', 'ts-with', 'init', '--apply']);
  const before = stamps(project);
  expect(project.succeed(manager, ['run', 'ts-with', 'init'])).not.toContain('Install:');
  project.succeed(manager, ['run', 'ts-with', 'init', '--apply']);
  expect(stamps(project)).toEqual(before);
  expect(project.has('package-lock.json')).toBe(false);

  project.succeed(manager, ['run', 'build']);
  expect(project.succeed(manager, [...start])).toBe('sync async\n');
  expectBuildToFindTypeError(project, 'src/blocks.ts', manager);
});
