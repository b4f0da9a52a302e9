// `build` and `check` in the place of `tsc`, word for word.
import { PROGRAM_OUTPUT } from '../../support/fixtures';
import { errorsIn, Project } from '../../support/project';
import { COMPILERS, create, printing, snapshot, workspace } from './buildSupport';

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
