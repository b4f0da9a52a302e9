import { linkSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { expand } from 'ts-with/transformer';
import { MANAGERS, PROGRAM } from '../../support/fixtures';
import { Project } from '../../support/project';
import { checkout } from '../../support/toolchain';

const EXPANSION = expand(PROGRAM).code;

// No tools at all: the command needs no TypeScript.
const create = (files = {}) =>
  new Project({}, { 'src/program.ts': PROGRAM, 'src/lib/managers.ts': MANAGERS, ...files });

test('prints a file, standard input, and the files of a folder that have blocks', () => {
  const project = create({ 'src/node_modules/x/a.ts': PROGRAM, 'src/a.js': 'with (a) {}' });
  expect(project.succeed('ts-with', ['expand', 'src/program.ts'])).toBe(EXPANSION);
  expect(project.succeed('ts-with', ['expand', 'src/lib/managers.ts'])).toBe(MANAGERS);
  expect(project.succeed('ts-with', ['expand'], { input: PROGRAM })).toBe(EXPANSION);
  const input = "with (m) <\n  <a>it's</a>\n>";
  expect(project.succeed('ts-with', ['expand', '-', '--file-name', 'a.tsx'], { input })).toContain(
    'finally',
  );
  expect(project.succeed('ts-with', ['expand', 'src'])).toBe(
    `// ==> src/program.ts\n${EXPANSION}\n`,
  );
});

test('--diff shows source against expansion, in colour only when that is wanted', () => {
  const project = create();
  const { stdout } = project.run('ts-with', ['expand', '--diff', 'src']);
  expect(stdout).toMatch(/^--- src\/program.ts\tsource\n\+\+\+ src\/program.ts\texpanded\n@@/);
  expect(stdout).toMatch(/^- {2}async with \(.*\n[^]*^\+ +} finally {$/m);
  const colored = project.run('ts-with', ['expand', '--diff', 'src'], {
    env: { FORCE_COLOR: '1' },
  });
  expect(colored.stdout).toContain('\x1b[31m-  async with');
  expect(colored.output).toBe(stdout);
});

test('--out-dir mirrors the folder, and can be run again after an edit', () => {
  const project = create();
  project.succeed('ts-with', ['expand', 'src', '--out-dir', 'src/out']);
  project.write({ 'src/lib/managers.ts': '// edited' });
  project.succeed('ts-with', ['expand', 'src', '--out-dir', 'src/out']);
  expect(readdirSync(project.path('src/out'), { recursive: true }).sort()).toEqual([
    'lib',
    'lib/managers.ts',
    'program.ts',
  ]);
  expect(project.read('src/out/program.ts')).toBe(EXPANSION);
  expect(project.read('src/out/lib/managers.ts')).toBe('// edited');
});

test.each(['src', 'src/../src', 'link', 'hard', 'other'])(
  '--out-dir %s would overwrite a source, so writes nothing',
  (outDir) => {
    const project = create({ 'other/program.ts': '// mine', 'hard/keep': '' });
    symlinkSync('src', project.path('link'));
    linkSync(project.path('src/program.ts'), project.path('hard/program.ts'));
    const { status, stderr } = project.run('ts-with', ['expand', 'src', '--out-dir', outDir]);
    expect([status, stderr]).toEqual([1, expect.stringContaining('may be a source file')]);
    expect([project.read('src/program.ts'), project.read('other/program.ts')]).toEqual([
      PROGRAM,
      '// mine',
    ]);
    expect(project.has('other/lib')).toBe(false);
  },
);

test('an error names its place and fails, and the other files still expand', () => {
  const project = create({
    'src/bad.ts': '\nwith (m) <\n',
    'src/latin.ts': Buffer.from("with (m) f('é')", 'latin1'),
  });
  const { status, stdout, stderr } = project.run('ts-with', ['expand', 'src']);
  expect(status).toBe(1);
  expect(stderr).toMatch(
    /^src\/bad.ts\(2,10\): error TS343001: .*\nsrc\/latin.ts\(1,13\): .*not UTF-8.*\n$/,
  );
  expect(stdout).toBe(`// ==> src/program.ts\n${EXPANSION}\n`);
});

test.each([
  [['--help'], 0, /Commands:\n {2}expand/],
  [['expand', '--help'], 0, /--out-dir/],
  [['--version'], 0, JSON.parse(readFileSync(`${checkout}/package.json`, 'utf8')).version],
  [[], 2, /Usage/],
  [['toString'], 2, /Unknown command 'toString'/],
  [['expand', '--nope'], 2, /Unknown option '--nope'/],
  [['expand', 'src', '--diff', '--out-dir', 'out'], 2, /do not go together/],
  [['expand', 'missing.ts'], 1, /no file or folder 'missing.ts'/],
])('ts-with %j exits with %i', (args, code, text) => {
  const { status, stdout, stderr } = create().run('ts-with', args);
  expect(status).toBe(code);
  expect(code === 0 ? stdout : stderr).toMatch(text);
});
