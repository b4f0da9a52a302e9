// The command, on files and repositories of the test's own.
import { readFileSync, statSync, chmodSync } from 'node:fs';
import { Project, tsconfig, type Files } from '../../support/project';
import { TS5 } from '../../support/toolchain';

const BLOCK = 'export function f(m: Disposable) {\n  with (m) {\n    return "é";\n  }\n}\n';
const CONFIG = tsconfig({ plugins: undefined });

function committed(files: Files) {
  const project = new Project({}, { 'tsconfig.json': CONFIG, ...files });
  const author = ['-c', 'user.name=test', '-c', 'user.email=test@example.com'];
  project.succeed('git', ['init', '-q']);
  project.succeed('git', ['add', '-A']);
  project.succeed('git', [...author, 'commit', '-qm', 'test']);
  return project;
}

const eject = (project: Project, ...args: string[]) => project.run('ts-with', ['eject', ...args]);
const changed = (project: Project) =>
  project.succeed('git', ['status', '--porcelain', '-uall']).split('\n').filter(Boolean);

test('it shows the changes, makes them with --apply, and then finds none', () => {
  const project = committed({
    'src/a.ts': BLOCK,
    'test/a.test.tsx': BLOCK,
    '.storybook/main.mts': BLOCK,
    'src/plain.ts': '[1].with (0, 2); // with (a) {}',
    'src/old.js': 'with (Math) max();',
    'node_modules/other/index.ts': BLOCK,
  });
  const { status, stdout } = eject(project);
  expect(stdout).toContain('-  with (m) {\n+  const mBlock = enter(m);\n+  try {\n');
  expect(stdout).toContain('3 with-blocks in 3 files');
  expect([status, changed(project)]).toEqual([0, []]);

  project.succeed('ts-with', ['eject', '--apply'], { cwd: 'src' });
  expect(changed(project)).toEqual([' M .storybook/main.mts', ' M src/a.ts', ' M test/a.test.tsx']);
  expect(eject(project, '--apply').output).toBe('Nothing needs to change.\n');
});

test('a file keeps its encoding, its line ends and its mode', () => {
  const savedAs: Record<string, (text: string) => Buffer> = {
    crlf: (text) => Buffer.from(text.replaceAll('\n', '\r\n')),
    mark: (text) => Buffer.from(`\uFEFF${text}`),
    little: (text) => Buffer.from(`\uFEFF${text}`, 'utf16le'),
    big: (text) => Buffer.from(`\uFEFF${text}`, 'utf16le').swap16(),
    legacy: (text) => Buffer.from(text, 'latin1'),
  };
  const variants = Object.entries(savedAs).map(([name, save]) => [`src/${name}.ts`, save] as const);
  const project = new Project(
    {},
    {
      'tsconfig.json': CONFIG,
      'src/a.ts': BLOCK,
      ...Object.fromEntries(variants.map(([name, save]) => [name, save(BLOCK)])),
    },
  );
  chmodSync(project.path('src/a.ts'), 0o755);
  project.succeed('ts-with', ['eject', '--apply', '--force']);
  const text = project.read('src/a.ts');
  expect([text.includes('enter(m)'), statSync(project.path('src/a.ts')).mode & 0o777]).toEqual([
    true,
    0o755,
  ]);
  for (const [name, save] of variants) expect(readFileSync(project.path(name))).toEqual(save(text));
});

test('nothing is written if any file cannot be converted', () => {
  const project = committed({
    'tsconfig.json': tsconfig({ module: 'preserve' }),
    'src/a.ts': BLOCK,
    'src/open.ts': 'export {};\nwith (a) <\n',
    'src/script.ts': '\n  with (a) {}',
  });
  const { status, stderr } = eject(project, '--apply', '--force');
  expect(stderr).toMatch(/^src.open.ts\(2,10\): error: This with-block is never closed/m);
  expect(stderr).toMatch(/^src.script.ts\(2,3\): error: This file is a script.*'export {}'/m);
  expect([status, changed(project)]).toEqual([1, []]);
});

test('a compiler that cannot find packages is a reason to stop', () => {
  const files = { 'tsconfig.json': { compilerOptions: { target: 'es2022' } }, 'a.ts': BLOCK };
  expect(eject(new Project(TS5, files)).stderr).toMatch(/a.ts\(2,3\): error: .*"classic"/);
});

test('files that git could not bring back are refused, unless forced', () => {
  const project = committed({
    '.gitignore': 'local.ts\n/copies/',
    'src/clean.ts': BLOCK,
    'src/é dited.ts': BLOCK,
    'src/staged.ts': BLOCK,
    'src/local.ts': BLOCK,
    'copies/a.ts': BLOCK,
    'notes.txt': '',
  });
  const edited = `${BLOCK}// more`;
  project.write({
    'src/é dited.ts': edited,
    'src/staged.ts': edited,
    'src/new/a.ts': BLOCK,
    'notes.txt': 'more',
  });
  project.succeed('git', ['add', 'src/staged.ts']);
  const { status, stderr } = eject(project, '--apply');
  expect([status, stderr.match(/(?<=^ {2}- ).*/gm), project.read('src/clean.ts')]).toEqual([
    1,
    [
      'src/local.ts is ignored by git',
      'src/new/a.ts has never been committed',
      'src/staged.ts has uncommitted changes',
      'src/é dited.ts has uncommitted changes',
    ],
    BLOCK,
  ]);
  expect(eject(project).stdout).toMatch(/will be refused[^]*copies.a.ts still has with-blocks/);
  expect(eject(project, '--apply', '--force').stdout).toContain('6 with-blocks in 6 files');
});

test('so are files outside a repository, and those that git cannot be asked about', () => {
  const project = new Project({}, { 'a.ts': BLOCK });
  expect(eject(project, '--apply').stderr).toContain('a.ts is not in a git repository');
  project.write({ '.git': 'not a repository' });
  expect(eject(project, '--apply').stderr).toContain('a.ts could not be checked with git (fatal:');
  expect(project.read('a.ts')).toBe(BLOCK);
});

test('a write that fails puts back the files before it', () => {
  // The name of the draft beside it is too long for the file system.
  const project = committed({ 'src/a.ts': BLOCK, [`src/${'z'.repeat(240)}.ts`]: BLOCK });
  const { status, stderr } = eject(project, '--apply');
  expect(stderr).toMatch(/Could not write src.z+.ts: .*\nEvery file is as it was/);
  expect([status, changed(project)]).toEqual([1, []]);
});

test('it says which packages need ts-with when they run', () => {
  const manifests = {
    a: { dependencies: { 'ts-with': '*' } },
    b: { devDependencies: { 'ts-with': '*' } },
    c: {},
    d: {},
  };
  const project = new Project(
    {},
    {
      'package.json': { workspaces: ['packages/*'] },
      ...Object.fromEntries(
        Object.entries(manifests).map(([name, one]) => [`packages/${name}/package.json`, one]),
      ),
      'packages/a/a.ts': BLOCK,
      'packages/a/esm/package.json': { type: 'module' },
      'packages/a/esm/a.ts': BLOCK,
      'packages/b/a.ts': BLOCK,
      'packages/c/a.ts': BLOCK,
    },
  );
  expect(eject(project).stdout.match(/\w+ ts-with to "dependencies" in [\w/.]+/g)).toEqual([
    'Move ts-with to "dependencies" in packages/b/package.json',
    'Add ts-with to "dependencies" in packages/c/package.json',
  ]);
});

test.each([
  [['missing'], 1, "There is no folder 'missing'"],
  [['a', 'b'], 2, "Unexpected argument 'b'"],
  [['--write'], 2, "Unknown option '--write'"],
])('%j is refused', (args, code, message) => {
  const { status, stderr } = eject(new Project({}, {}), ...args);
  expect([status, stderr]).toEqual([code, expect.stringContaining(message)]);
});
