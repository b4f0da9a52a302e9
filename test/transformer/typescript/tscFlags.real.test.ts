// `build` and `check` in the place of `tsc`, word for word.
import { rmSync } from 'node:fs';
import { PROGRAM_OUTPUT } from '../../support/fixtures';
import { errorsIn, Project } from '../../support/project';
import { TS7 } from '../../support/toolchain';
import { COMPILERS, config, create, printing, snapshot, workspace } from './buildSupport';

/** They print something and compile nothing, so they are refused. */
const INFORMING = ['all', 'help', 'init', 'listFilesOnly', 'showConfig', 'version'];

/** With a value, if they need one. They give a warning where ts-with cannot do what they ask. */
const TELLING = {
  diagnostics: [],
  extendedDiagnostics: [],
  explainFiles: [],
  traceResolution: [],
  ignoreConfig: [],
  locale: ['de'],
  generateCpuProfile: ['cpu.json'],
  generateTrace: ['trace'],
  pprofDir: ['profiles'],
};

/** Each has a test of its own. */
const MODES =
  /^(?:build|project|watch|runExternalCode|builders|clean|dry|force|verbose|stopBuildOnErrors)$/;

/** Those that a tsconfig.json cannot hold, or that tsc's command line acts on by itself. */
const SWITCHES = {
  checkers: ['2'],
  singleThreaded: [],
  quiet: [],
  listFiles: [],
  listEmittedFiles: [],
  pretty: [],
  watchFile: ['useFsEvents'],
  watchDirectory: ['useFsEvents'],
  fallbackPolling: ['fixedInterval'],
  synchronousWatchDirectory: [],
  excludeDirectories: ['old'],
  excludeFiles: ['old.ts'],
};

/** A project without blocks, on which tsc itself can be run. */
const plain = (tools) =>
  new Project(tools, {
    'tsconfig.json': config({ lib: ['es5'] }),
    'src/a.ts': `import { b } from './b.js';\nexport const a: string = b;`,
    'src/b.ts': 'export const b = 1;',
  });

/** The names that `tsc --all` lists. */
function flagsOf(project: Project) {
  const listed = project.succeed('tsc', ['--all']).matchAll(/^--(\w+)/gm);
  return [...new Set([...listed].map(([, name]) => name))];
}

describe.each(COMPILERS)('%s', (_name, tools) => {
  test('compiler options override tsconfig.json', () => {
    const project = create(tools);
    const options = ['--outDir', 'my "out"', '--target', 'ES2017', '-d', '--lib', 'es2022,dom'];
    project.succeed('ts-with', ['build', '-p', '.', ...options, '--sourceMap', 'true']);
    expect(project.succeed('node', ['my "out"/main.js'])).toBe(PROGRAM_OUTPUT);
    expect(
      ['my "out"/main.d.ts', 'my "out"/main.js.map', 'dist'].map(project.has, project),
    ).toEqual([true, true, false]);
  });

  test.each([
    ['only a comment', '// nothing'],
    [
      'a fault after its options',
      '{\n  "compilerOptions": {\n    "strict": true\n  },\n  "include": 1\n}',
    ],
    ['a missing comma', '{\n  "compilerOptions": { "strict": true "outDir": "dist" }\n}'],
  ])('options apply as in tsc to a tsconfig.json that has %s', (_name, text) => {
    const [ours, right] = [['ts-with', 'build'], ['tsc']].map(([command, ...args]) => {
      const project = new Project(tools, { 'tsconfig.json': text, 'a.ts': 'export {};' });
      const { output } = project.run(command, [...args, '--outDir', 'other']);
      return [errorsIn(output), project.has('a.js'), project.has('dist')];
    });
    expect(ours).toEqual(right);
  });

  test('every flag that tsc lists is an option of tsconfig.json, or is accounted for', () => {
    const project = plain(tools);
    const known = [...INFORMING, ...Object.keys(TELLING), ...Object.keys(SWITCHES)];
    const others = flagsOf(project).filter((name) => !known.includes(name) && !MODES.test(name));
    expect(others.length).toBeGreaterThan(90);
    const nulls = Object.fromEntries(others.map((name) => [name, null]));
    project.write({
      'src/a.ts': 'export {};',
      'all.json': { compilerOptions: nulls, include: ['src'] },
    });
    const { status, output } = project.run('tsc', ['-p', 'all.json']);
    expect(output).not.toMatch(/Unknown compiler option|only be (?:specified|used)/);
    const args = others.flatMap((name) => [`--${name}`, 'null']);
    expect(project.run('ts-with', ['build', '-p', 'all.json', ...args])).toMatchObject({
      status,
      output,
    });
  });

  test('the switches of the command line do what they do in tsc', () => {
    const project = plain(tools);
    const listed = flagsOf(project);
    const argsOf = (names) =>
      names
        .filter((name) => listed.includes(name))
        .flatMap((name) => [`--${name}`, ...SWITCHES[name]]);
    const loud = Object.keys(SWITCHES).filter((name) => name !== 'quiet');
    // Files are emitted side by side, in no set order.
    const seen = ({ status, output }) => [status, output.trim().split('\n').sort()];
    for (const args of [argsOf(loud), ...(listed.includes('quiet') ? [['--quiet']] : [])])
      expect(seen(project.run('ts-with', ['build', ...args]))).toEqual(
        seen(project.run('tsc', args)),
      );
  });

  test("--listFiles names a referenced project's output, as tsc does", () => {
    const project = workspace(tools);
    const listed = project.succeed('ts-with', ['build', '-p', 'app', '--listFiles']).split('\n');
    expect(listed.filter((path) => path.startsWith(project.folder))).toEqual(
      ['lib/dist/program.d.ts', 'app/src/main.ts'].map((name) => project.path(name)),
    );
  });

  test('a flag that is not served is named', () => {
    const project = plain(tools);
    const listed = flagsOf(project);
    const served = tools === TS7 ? [] : ['traceResolution', 'locale'];
    const names = Object.keys(TELLING).filter((name) => listed.includes(name));
    const argsOf = (some) => some.flatMap((name) => [`--${name}`, ...TELLING[name]]);
    const { stdout, stderr } = project.run('ts-with', ['build', ...argsOf(names)]);
    const named = [...stderr.matchAll(/--(\w+) has no effect here/g)].map(([, name]) => name);
    expect(named.sort()).toEqual(names.filter((name) => !served.includes(name)).sort());
    expect(stdout).toBe(project.run('tsc', argsOf(served)).stdout);
    for (const name of INFORMING) {
      expect(project.run('ts-with', ['build', '-p', '.', `--${name}`]).output).toMatch(
        /compiles nothing|^Usage: ts-with|^\d+\.\d+/,
      );
    }
  });

  test('-b --dry says what tsc says, and a build that ts-with has not seen counts for nothing', () => {
    const project = workspace(tools);
    const said = (command, ...args) =>
      project.succeed(command, [...args, '-b', 'app', '--dry']).replace(/^.* - /gm, '');
    const fresh = said('tsc');
    expect([said('ts-with', 'build'), fresh]).toEqual([
      fresh,
      expect.stringContaining('would build'),
    ]);
    project.succeed('ts-with', ['build', '-b', 'app']);
    expect(said('ts-with', 'build')).toMatch(/^(?:Project '.*' is up to date\n+){2}$/);
    rmSync(project.path('node_modules/.cache'), { recursive: true });
    expect(said('ts-with', 'build')).toBe(fresh);
  });

  test('--noEmit writes nothing, and options change what is an error', () => {
    const project = create(tools, {}, { 'src/main.ts': printing('(x) => x') });
    const before = snapshot(project);
    const { output, status } = project.run('ts-with', ['build', '--noEmit']);
    expect([errorsIn(output), status !== 0]).toEqual([['src/main.ts:3:16 TS7006'], true]);
    project.succeed('ts-with', ['check', '--noImplicitAny', 'false']);
    expect(snapshot(project)).toEqual(before);
  });

  test('-b takes projects, --dry, --verbose, --force and --clean', () => {
    const project = workspace(tools);
    const build = (...args) => project.succeed('ts-with', ['build', '-b', ...args]);
    const date = () => snapshot(project).find(([name]) => name === 'lib/dist/program.js')?.[1];
    build('--dry');
    build('--noEmit');
    expect(date()).toBeUndefined();
    build('lib');
    const first = date();
    expect([first, project.has('app/dist')]).toEqual([expect.any(Number), false]);
    build('app', 'lib', '--verbose');
    expect([date(), project.succeed('node', ['app/dist/main.js'])]).toEqual([
      first,
      PROGRAM_OUTPUT,
    ]);
    build('--force');
    expect(date()).not.toBe(first);
    build('--clean');
    expect([date(), project.has('app/dist/main.js')]).toEqual([undefined, false]);
  });

  test.each([
    ['--nope', "Unknown compiler option '--nope'"],
    ['src/main.ts', 'Name a project with -p'],
  ])('%s is refused', (arg, message) => {
    const { status, stderr } = create(tools).run('ts-with', ['build', arg]);
    expect([status, stderr]).toEqual([2, expect.stringContaining(message)]);
  });
});
