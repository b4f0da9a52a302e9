// What tspc must do, on each supported TypeScript.
import { readFileSync, writeFileSync } from 'node:fs';
import { originalPositionFor, TraceMap } from '@jridgewell/trace-mapping';
import { MANAGERS, PROGRAM, PROGRAM_OUTPUT } from '../../support/fixtures';
import { errorsIn, PLUGIN, positionOf, Project, tsconfig } from '../../support/project';
import { nodeBinary, unpackInto, type Tools } from '../../support/toolchain';

const SOURCES = {
  'src/managers.ts': MANAGERS,
  'src/program.ts': PROGRAM,
  'src/main.ts': `import { main } from './program.js';\nmain(process.argv[2] === 'fail');\n`,
};

const printing = (text) =>
  `import { manager } from './managers.js';\nwith (manager('m')) <\n  console.log(${text});\n>\n`;
const TYPE_ERROR = printing(`'a'.nope`);
const TYPE_ERROR_AT = `src/main.ts:${positionOf(TYPE_ERROR, 'nope')} TS2339`;

export function tsPatchSuite(tools: Tools) {
  const create = (options = {}, files = {}) =>
    new Project(tools, { 'tsconfig.json': tsconfig(options), ...SOURCES, ...files });

  test.each([20, 22, 24] as const)('builds CommonJS and ESM that run on Node %i', (major) => {
    const node = nodeBinary(major);
    const files = {
      'src/esm/package.json': { type: 'module' },
      'dist/esm/package.json': { type: 'module' },
      'src/esm/managers.ts': MANAGERS,
      'src/esm/program.ts': PROGRAM,
      'src/esm/main.mts': `import { contextmanager } from 'ts-with';
        import { main } from './program.js';
        const quiet = contextmanager(function* () { yield false; });
        async with (quiet() as fail) await main(fail);`,
      'src/runtime.cts': `import { contextmanager } from 'ts-with';
        with (contextmanager(function* () { yield 'required'; })() as text) console.log(text);`,
    };
    const project = create({}, files);
    expect(project.succeed('tspc', [], { node })).toBe('');
    expect(project.succeed('node', ['-v'], { node })).toMatch(`v${major}.`);
    expect(project.succeed('node', ['dist/main.js'], { node })).toBe(PROGRAM_OUTPUT);
    expect(project.succeed('node', ['dist/esm/main.mjs'], { node })).toBe(PROGRAM_OUTPUT);
    expect(project.succeed('node', ['dist/runtime.cjs'], { node })).toBe('required\n');
    expect(project.read('dist/esm/program.js')).toMatch(/^import { asyncManager, manager } from/);
  });

  test("emits the PEP's shape, and nothing that only the checker needs", () => {
    const project = create();
    project.succeed('tspc');
    const output = project.read('dist/program.js');
    expect(output).toMatch(
      /finally {\s+if \(\w+exc\)\s+\w+exit\.call\(\w+mgr, null, null, null\);/,
    );
    expect(output).toMatch(/if \(\w+exc\)\s+await \w+exit\.call/);
    expect(output).not.toMatch(/_with_(finish|swallowed)|ts-with/);
  });

  test('points type errors and their code frames at the source', () => {
    const source = `${TYPE_ERROR}const after: number = 'text';\n`;
    const project = create({}, { 'src/main.ts': source });
    const plain = project.run('tspc', ['--noEmit']);
    expect(plain.status).not.toBe(0);
    expect(errorsIn(plain.output)).toEqual([TYPE_ERROR_AT, 'src/main.ts:5:7 TS2322']);
    expect(project.has('dist')).toBe(false);
    const { output } = project.run('tspc', ['--noEmit', '--pretty']);
    expect(output).toContain(`3   console.log('a'.nope);\n                    ~~~~\n`);
    expect(output).toContain('Found 2 errors in the same file, starting at: src/main.ts:3');
  });

  test('gives one error for each malformed block, and output that refuses to run', () => {
    const project = create(
      {},
      {
        'src/body.ts': printing('1 +'),
        'src/main.ts': printing('1').replace('>\n', ''),
        'src/end.ts': 'with (a) {}\nif (a)',
        'src/empty.ts': 'with () { }\n',
        'src/target.ts': 'with (a as f()) < >\n',
        'src/async.ts': 'function f() {\n  async with (a) {}\n}\n',
      },
    );
    const { status, output } = project.run('tspc');
    expect(status).not.toBe(0);
    expect(errorsIn(output)).toEqual([
      'src/async.ts:2:3 TS343009',
      'src/body.ts:3:18 TS1109',
      'src/empty.ts:1:7 TS343003',
      'src/end.ts:2:7 TS1109',
      'src/main.ts:2:21 TS343001',
      'src/target.ts:1:12 TS343004',
    ]);
    expect(project.run('node', ['dist/main.js'])).toMatchObject({ status: 1, stdout: '' });
    const pretty = project.run('tspc', ['--noEmit', '--pretty']).output;
    expect(pretty).toContain(`2 with (manager('m')) <\n                      ~\n`);
  });

  test.each(['sourceMap', 'inlineSourceMap'])('keeps stack traces with %s', (option) => {
    const source = `import { manager } from './managers.js';
const failing = { __enter__() {}, __exit__() { throw new Error('exit'); } };
function inside() { with (manager('m') as m) < if (m) throw new Error('inside') > }
function after() { with (manager('m')) {} throw new Error('after'); }
function leaving() { with (failing) {} }
for (const f of [inside, after, leaving]) try { f() } catch (error) { console.error(error) }`;
    const project = create({ [option]: true, inlineSources: true }, { 'src/main.ts': source });
    project.succeed('tspc');
    const { stderr } = project.run('node', ['--enable-source-maps', 'dist/main.js']);
    const frame = (name) => new RegExp(`at ${name} \\(.*main\\.ts:(\\d+:\\d+)`).exec(stderr)?.[1];
    expect(frame('inside')).toBe(positionOf(source, "new Error('inside')"));
    expect(frame('after')).toBe(positionOf(source, "new Error('after')"));
    expect(frame('leaving')).toBe(positionOf(source, 'failing) {}'));
    const inline = /base64,(.*)/.exec(project.read('dist/main.js'))?.[1];
    const map = inline
      ? Buffer.from(inline, 'base64').toString()
      : project.read('dist/main.js.map');
    expect(JSON.parse(map).sourcesContent).toEqual([source]);
  });

  test('declares no generated name, maps declarations, and keeps scripts scripts', () => {
    const script = (name) =>
      `with ({ __enter__() {}, __exit__() {} }) { console.log(1) } function ${name}(): void {}\n`;
    const options = {
      declaration: true,
      declarationMap: true,
      module: 'esnext',
      moduleResolution: 'bundler',
    };
    const project = create(options, { 'src/one.ts': script('one'), 'src/two.ts': script('two') });
    expect(project.succeed('tspc')).toBe('');
    expect(project.read('dist/one.d.ts')).toMatch(/^declare function one\(\): void;\n\/\/#/);
    expect(project.read('dist/program.d.ts')).not.toContain('_with');
    expect(project.read('dist/one.js')).not.toMatch(/^(import|export) |require\(/m);
    const map = new TraceMap(project.read('dist/one.d.ts.map'));
    const { line, column } = originalPositionFor(map, { line: 1, column: 17 });
    expect(`${line}:${column! + 1}`).toBe(positionOf(script('one'), 'one('));
  });

  test('-w keeps up with each edit', async () => {
    const project = create({}, { 'src/main.ts': printing('1') });
    with (project.start('tspc', ['-w', '--preserveWatchOutput']) as watcher) {
      const rebuild = (source) => {
        project.write({ 'src/main.ts': source });
        return watcher.next(/Watching for file changes/);
      };
      await watcher.next(/Found 0 errors. Watching for file changes/);
      for (const text of ['2', '3']) {
        expect(await rebuild(printing(text))).toContain('Found 0 errors');
        expect(project.succeed('node', ['dist/main.js'])).toBe(`enter m\n${text}\nexit m\n`);
      }
      expect(errorsIn(await rebuild(TYPE_ERROR))).toEqual([TYPE_ERROR_AT]);
      await rebuild('console.log(4);');
      expect(project.succeed('node', ['dist/main.js'])).toBe('4\n');
    }
  });

  test('-b builds referenced projects from another directory', () => {
    const project = new Project(tools, {
      'lib/tsconfig.json': tsconfig({ composite: true }),
      'lib/src/managers.ts': MANAGERS,
      'lib/src/program.ts': PROGRAM,
      'app/tsconfig.json': tsconfig({}, { references: [{ path: '../lib' }] }),
      'app/src/main.ts': `import { main } from '../../lib/dist/program.js';
        with ({ __enter__: () => false, __exit__() {} } as fail) < main(fail) >`,
      'elsewhere/empty': '',
    });
    expect(project.succeed('tspc', ['-b', '../app'], { cwd: 'elsewhere' })).toBe('');
    expect(project.succeed('node', ['app/dist/main.js'])).toBe(PROGRAM_OUTPUT);
    expect(project.succeed('tspc', ['-b', 'app', '-v'])).not.toContain('Building project');
  });

  test.each([['--incremental'], ['-b']])('%s reports an error again on the next build', (flag) => {
    const project = create({ incremental: true }, { 'src/main.ts': printing('1') });
    project.succeed('tspc', [flag]);
    project.write({ 'src/main.ts': `with ({ __enter__() {}, __exit__() {} }) {}\n${TYPE_ERROR}` });
    expect(errorsIn(project.run('tspc', [flag]).output)).toEqual(['src/main.ts:4:19 TS2339']);
    const again = project.run('tspc', [flag, '--pretty']);
    expect(again.status).not.toBe(0);
    expect(again.output).toMatch(/src\/main.ts:4:19 - error[^]*\n4 {3}console.log\('a'.nope\);\n/);
  });

  test('an upgrade leaves nothing stale under --incremental', () => {
    const project = create({ incremental: true });
    unpackInto(project.folder);
    project.succeed('tspc');
    const names = project.path('node_modules/ts-with/dist/transformer/core/expansion/names.js');
    writeFileSync(names, readFileSync(names, 'utf8').replace("'_with_'", "'_upgraded_'"));
    project.succeed('tspc');
    expect(project.read('dist/program.js')).toContain('_upgraded_mgr');
  });

  test.each([
    ['a source transformer', 'before', {}],
    ['a source transformer', 'after', {}],
    ['a program transformer', 'before', { transformProgram: true, import: 'program' }],
    ['a program transformer', 'after', { transformProgram: true, import: 'program' }],
  ])('%s listed %s ours applies too', (_kind, order, entry) => {
    const plugins = [{ transform: './shout.js', ...entry }, PLUGIN];
    const project = create(
      { plugins: order === 'before' ? plugins : plugins.reverse() },
      {
        'src/main.ts': printing(`'quiet'`),
        'shout.js': `
        exports.default = (program, config, { ts }) => (context) => (file) => {
          const visit = (node) => ts.isStringLiteral(node) && node.text === 'quiet'
            ? ts.factory.createStringLiteral('LOUD') : ts.visitEachChild(node, visit, context);
          return visit(file);
        };
        exports.program = (program, host, config, { ts }) => {
          const getSourceFile = (name, options) => {
            const file = host.getSourceFile(name, options);
            return name.endsWith('main.ts')
              ? ts.createSourceFile(name, file.text.replace('quiet', 'LOUD'), options) : file;
          };
          return ts.createProgram(program.getRootFileNames(), program.getCompilerOptions(), { ...host, getSourceFile });
        };`,
      },
    );
    expect(project.succeed('tspc')).toBe('');
    expect(project.succeed('node', ['dist/main.js'])).toBe('enter m\nLOUD\nexit m\n');
    project.write({ 'src/main.ts': `with (null!) < 'quiet'.nope >` });
    expect(errorsIn(project.run('tspc').output)).toEqual([
      expect.stringMatching(/^src.main.ts:1:2[34] TS2339/),
    ]);
  });

  test('names the fix when transformProgram is left out', () => {
    const { status, output } = create({ plugins: [{ transform: 'ts-with/transformer' }] }).run(
      'tspc',
    );
    expect(status).not.toBe(0);
    expect(output).toContain('ts-with needs "transformProgram": true');
  });
}
