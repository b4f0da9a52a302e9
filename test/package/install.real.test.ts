// Real installs, by each package manager.
import { execSync } from 'node:child_process';
import { cpSync, mkdtempSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { BLOCKS, standalone } from '../starters/support';
import { tsconfig } from '../support/project';
import { gitServer } from '../support/servers';
import { checkout, TS5 } from '../support/toolchain';

const MANAGERS = ['npm', 'pnpm', 'yarn', 'bun'] as const;
const TARBALL = `file:${process.env.TS_WITH_TARBALL}`;

/** A repository of the working tree, so that uncommitted work is tested too. */
function repository() {
  const folder = mkdtempSync(join(process.env.TS_WITH_TEST_FOLDER!, 'repositories-'));
  const cwd = join(folder, 'me/ts-with.git');
  const git = (command, place = cwd) =>
    execSync(`git ${command}`, { cwd: place, encoding: 'utf8' });
  const files = git('ls-files -z --cached --others --exclude-standard', checkout).split('\0');
  for (const name of files.filter((one) => one && !one.startsWith('test/')))
    cpSync(join(checkout, name), join(cwd, name));
  git('init -q');
  git('add -A');
  git('-c user.name=test -c user.email=test@example.com commit -qm test');
  return { folder, commit: git('rev-parse HEAD').trim() };
}

const SOURCES = {
  'tsconfig.json': tsconfig({ skipLibCheck: false }),
  'src/blocks.ts': BLOCKS,
  'src/main.ts': `import { greeting } from './blocks.js';\nconsole.log(greeting().text);\n`,
};

test.each(MANAGERS)(
  'from a git URL, %s installs a package that builds a project',
  async (manager) => {
    const { folder, commit } = repository();
    async with (gitServer(folder) as port) {
      const spec = `ts-with@git://127.0.0.1:${port}/me/ts-with.git#${commit}`;
      const scripts = { start: 'ts-with build && node dist/main.js' };
      const project = standalone(
        {
          ...SOURCES,
          'package.json': { name: 'app', scripts, devDependencies: TS5 },
          // These, and Bun, ask for leave to build a repository.
          ...(manager === 'pnpm' && {
            'pnpm-workspace.yaml': { allowBuilds: { [spec.replace('git:', 'git+git:')]: true } },
          }),
          ...(manager === 'yarn' && {
            '.yarnrc.yml': { approvedGitRepositories: ['git://127.0.0.1:*/**'] },
          }),
        },
        manager,
      );
      const flags = manager === 'bun' ? ['--trust'] : [];
      project.succeed(manager, ['add', spec, ...flags], { timeout: 800_000 });
      expect(project.succeed(manager, ['run', 'start'])).toMatch(/^sync$/m);
    }
  },
);

test('npm adds one package, says nothing, and changes nothing else in the lock file', () => {
  const devDependencies = {
    esbuild: '0.14.54',
    eslint: '7.32.0',
    jest: '27.5.1',
    prettier: '2.8.8',
    rollup: '2.70.2',
    semver: '7.3.5',
    'ts-jest': '27.1.5',
    typescript: '^4.9.0',
    vite: '2.9.18',
    webpack: '4.47.0',
  };
  const project = standalone({ 'package.json': { name: 'service', devDependencies } });
  project.succeed('npm', ['install', '--ignore-scripts']);
  const locked = () => JSON.parse(project.read('package-lock.json')).packages;
  const before = locked();

  const output = project.succeed('npm', ['install', process.env.TS_WITH_TARBALL!]);
  expect(output).toContain('added 1 package');
  expect(output).not.toContain('ts-with');
  expect(locked()).toEqual({
    ...before,
    '': { ...before[''], dependencies: { 'ts-with': expect.any(String) } },
    'node_modules/ts-with': expect.any(Object),
  });

  project.succeed('npm', ['ci', '--omit=dev']);
  const installed = readdirSync(project.path('node_modules'), {
    recursive: true,
    encoding: 'utf8',
  });
  expect(installed.filter((name) => /(?:^|\/)package\.json$/.test(name))).toEqual([
    'ts-with/package.json',
  ]);
  expect(project.succeed('node', ['-p', `typeof require('ts-with').transaction`])).toBe(
    'function\n',
  );
});

// Under these two, a package may load only what it declares, and ts-with declares nothing.
test.each(['pnpm', 'yarn'] as const)(
  "under a strict %s, it finds the project's own tools",
  (manager) => {
    const devDependencies = {
      ...TS5,
      '@types/jest': '30.0.0',
      eslint: '10.17.0',
      jest: '30.5.2',
      // A peer of ts-jest.
      'jest-util': '30.5.1',
      prettier: '3.10.3',
      'ts-jest': '29.4.15',
      'ts-with': TARBALL,
      'typescript-eslint': '8.76.0',
    };
    const scripts = {
      build: 'tspc && node dist/main.js',
      direct: 'ts-with run src/main.ts',
      test: 'jest --roots src',
      lint: 'eslint src/faulty.ts',
      format: 'prettier --check src/blocks.ts',
    };
    const project = standalone(
      {
        ...SOURCES,
        'tsconfig.json': tsconfig({ types: ['node', 'jest'] }),
        'package.json': { name: 'app', scripts, devDependencies, jest: { preset: 'ts-with' } },
        ...(manager === 'pnpm' && {
          'pnpm-workspace.yaml': { hoist: false, strictDepBuilds: false },
        }),
        'eslint.config.mjs': `import tsWith from 'ts-with/eslint';
        export default [...tsWith.configs.recommended, { rules: { 'no-debugger': 'warn' } }];`,
        // Under Plug'n'Play, Prettier finds no plugin by its name.
        'prettier.config.cjs': `module.exports = { singleQuote: true, plugins: [require.resolve('ts-with/prettier')] };`,
        'src/faulty.ts': BLOCKS.replace('return made', 'debugger; return made'),
        'src/a.test.ts': `import { greeting } from './blocks';\ntest('a', () => expect(greeting().text).toBe('sync'));`,
      },
      manager,
    );
    project.succeed(manager, ['install']);
    expect(project.has(manager === 'yarn' ? '.pnp.cjs' : 'node_modules/.pnpm')).toBe(true);
    const run = (script) => project.succeed(manager, ['run', script]);
    expect(run('build')).toMatch(/^sync$/m);
    expect(run('direct')).toMatch(/^sync$/m);
    expect(run('test')).toContain('1 passed');
    expect(run('lint')).toMatch(/8:5 .*no-debugger/);
    expect(run('format')).toContain('All matched files use Prettier code style');
  },
);
