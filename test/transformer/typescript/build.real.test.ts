import { mkdirSync, readFileSync, symlinkSync, utimesSync, writeFileSync } from 'node:fs';
import { originalPositionFor, TraceMap } from '@jridgewell/trace-mapping';
import { MANAGERS, PROGRAM, PROGRAM_OUTPUT } from '../../support/fixtures';
import { errorsIn, PLUGIN, positionOf, Project } from '../../support/project';
import { TS7, unpackInto } from '../../support/toolchain';
import {
  COMPILERS,
  config,
  create,
  printing,
  snapshot,
  STRICTEST,
  workspace,
} from './buildSupport';

const TYPE_ERRORS = {
  'src/main.ts': `${printing(`'😀é'.nope`)}/* 😀 */ with (42 as n) { const after: number = 'text'; }
const long: number = {
  a: 1,
  b: 2,
  c: 3,
};
`,
};

const MALFORMED = {
  'src/body.ts': printing('1 +'),
  'src/main.ts': printing('1').replace('>\n', ''),
  'src/empty.ts': 'with () { }\n',
  'src/target.ts': 'with (a as f()) < >\n',
  'src/async.ts': 'function f() {\n  async with (a) {}\n}\n',
  'src/typed.ts': 'export const held: string = 1;\n',
};

describe.each(COMPILERS)('%s', (_name, tools, reference) => {
  /** Runs tspc and ts-with on twin projects, and expects the same of both. */
  function compare(options, files, ...runs: [tspc: string[], ours: string[]][]) {
    const [theirs, ours] = [create(reference, options, files), create(tools, options, files)];
    const results = runs.map(([tspcArgs, args]) => {
      const { status, stdout, stderr } = theirs.run('tspc', tspcArgs);
      const result = ours.run('ts-with', args);
      expect(result).toMatchObject({ status, stdout, stderr });
      const names = (project) => snapshot(project).map(([name]) => name);
      expect(names(ours)).toEqual(names(theirs));
      return result;
    });
    return { project: ours, results };
  }

  test('reports type errors as tspc does, plain and pretty', () => {
    const { results } = compare(
      {},
      TYPE_ERRORS,
      [['--noEmit'], ['check']],
      [['--pretty'], ['build', '--pretty']],
    );
    const at = (needle) => `src/main.ts:${positionOf(TYPE_ERRORS['src/main.ts'], needle)}`;
    expect(errorsIn(results[0].output)).toEqual([
      `${at('nope')} TS2339`,
      `${at('42')} TS343020`,
      `${at('after')} TS2322`,
      `${at('long')} TS2322`,
    ]);
    expect(results[1].output).toContain('Found 4 errors in the same file');
  });

  test('reports malformed blocks as tspc does, and their output refuses to run', () => {
    const { project, results } = compare({ pretty: true }, MALFORMED, [
      ['--pretty', 'false'],
      ['build', '--pretty', 'false'],
    ]);
    expect(errorsIn(results[0].output)).toHaveLength(5);
    expect(project.run('node', ['dist/main.js'])).toMatchObject({ status: 1, stdout: '' });
    expect(project.run('ts-with', ['check']).output).toContain(
      'Found 5 errors in 5 files.\n\nErrors  Files\n     1  src/async.ts:2\n     1  src/body.ts:3\n',
    );
  });

  test('a malformed block withholds output under noEmitOnError, on every build', () => {
    const files = { 'src/main.ts': MALFORMED['src/main.ts'] };
    const twice: [string[], string[]] = [[], ['build']];
    const { project, results } = compare(
      { noEmitOnError: true, incremental: true },
      files,
      twice,
      twice,
    );
    expect(results.map(({ status }) => status)).toEqual([1, 1]);
    expect(project.has('dist/main.js')).toBe(false);
  });

  test('builds a real project, which has no plugins entry', () => {
    const using = (name) =>
      `export function ${name}() { with ({ __enter__: () => '${name}', __exit__() {} } as x) < return x > }\n`;
    const strictest = [...STRICTEST, 'erasableSyntaxOnly'];
    const project = new Project(tools, {
      'package.json': {
        name: 'self',
        type: 'module',
        exports: { './own': './dist/src/own.js' },
        imports: { '#inner': './dist/src/inner.js' },
      },
      'node_modules/base/tsconfig.json': {
        compilerOptions: {
          strict: true,
          module: 'nodenext',
          target: 'es2022',
          outDir: '${configDir}/dist',
        },
      },
      'tsconfig.json': `// A comment.
        { "extends": "base/tsconfig.json", "include": ["src"], "compilerOptions": {
          ${strictest.map((flag) => `"${flag}": true,`).join(' ')}
          "rootDir": ".", "rootDirs": ["src", "generated"], "paths": { "@/*": ["./outside/*"] },
          "typeRoots": ["./typings"], "types": ["env"], "lib": ["es2022"], "allowUnreachableCode": false,
          "allowJs": true, "checkJs": true, "resolveJsonModule": true, "declaration": true, } }`,
      'typings/env/index.d.ts': 'declare const console: { log(...values: unknown[]): void };',
      'src/managers.ts': MANAGERS,
      'src/program.ts': PROGRAM,
      'src/own.ts': using('own'),
      'src/inner.ts': using('inner'),
      'src/plain.js': `export const plain = 'plain';`,
      'src/data.json': { data: 'data' },
      'src/common.cts': using('common'),
      'outside/far.ts': using('far'),
      'outside/aliased.ts': using('aliased'),
      'generated/merged.ts': using('merged'),
      'linked/package.json': { name: 'linked', type: 'module', exports: './index.ts' },
      'linked/index.ts': using('linked'),
      'src/main.ts': `import { own } from 'self/own';
        import { inner } from '#inner';
        import { far } from '../outside/far.js';
        import { plain } from './plain.js';
        import { common } from './common.cjs';
        import json from './data.json' with { type: 'json' };
        import { main } from './program.js';
        import { asyncManager } from './managers.js';
        import type { aliased } from '@/aliased.js';
        import type { merged } from './merged.js';
        import type { linked } from 'linked';
        const text: ReturnType<typeof aliased> & ReturnType<typeof merged> & ReturnType<typeof linked> = 'x';
        await main(false);
        async with (asyncManager(text)) console.log(own(), inner(), far(), plain, common(), json.data);`,
    });
    symlinkSync(project.path('linked'), project.path('node_modules/linked'), 'junction');
    const before = snapshot(project);
    expect(project.succeed('ts-with', ['check'], { cwd: 'src' })).toBe('');
    expect(snapshot(project)).toEqual(before);
    expect(
      project.succeed('ts-with', ['build', '-p', '../tsconfig.json'], { cwd: 'outside' }),
    ).toBe('');
    expect(project.run('node', ['dist/src/main.js']).stdout).toBe(
      `${PROGRAM_OUTPUT}enter x\nown inner far plain common data\nexit x\n`,
    );
    expect(project.read('dist/outside/far.d.ts')).toBe('export declare function far(): string;\n');
  });

  test('takes files as people save them', () => {
    const text = `#!/usr/bin/env node\r\n"use client";\nexport const é = '😀';\twith (/* a */ { __enter__() {}, __exit__() {} } /* b */) <\r\n\tconsole.log(é, é.nope)\r\n>`;
    const utf16 = Buffer.from(`\uFEFF${text}`, 'utf16le');
    const files = {
      'src/a b/bom.ts': `\uFEFF${text}`,
      'src/a b/le.mts': utf16,
      'src/a b/be.cts': Buffer.from(utf16).swap16(),
      'src/a b/view.tsx': text,
    };
    const project = create(
      tools,
      { sourceMap: true, inlineSources: true, emitBOM: true, jsx: 'preserve' },
      files,
    );
    const expected = Object.keys(files).map((name) => `${name}:${positionOf(text, 'nope')} TS2339`);
    expect(errorsIn(project.run('ts-with', ['build']).output)).toEqual(expected.sort());
    for (const name of ['bom.js', 'le.mjs', 'be.cjs', 'view.jsx']) {
      expect(JSON.parse(project.read(`dist/a b/${name}.map`)).sourcesContent).toEqual([text]);
      expect(project.read(`dist/a b/${name}`)).toMatch(
        /^\uFEFF#!.*\n(?:"use strict";\n)?"use client";/,
      );
    }
  });

  test.each([
    ['sourceMap', 'dist', { sourceMap: true }],
    ['inlineSourceMap', 'dist', { inlineSourceMap: true }],
    ['maps beside the sources', 'src', { sourceMap: true, outDir: undefined, rootDir: undefined }],
  ])('keeps stack traces with %s', (_kind, folder, options) => {
    const source = `import { manager } from './managers.js';
const failing = { __enter__() {}, __exit__() { throw new Error('exit'); } };
function inside() { '😀'; with (manager('m') as m) < if (m) throw new Error('inside') > }
function after() { with (manager('😀')) {} throw new Error('after'); }
function leaving() { with (failing) {} }
for (const f of [inside, after, leaving]) try { f() } catch (error) { console.error(error) }`;
    const project = create(tools, { ...options, inlineSources: true }, { 'src/main.ts': source });
    project.succeed('ts-with', ['build']);
    const { stderr } = project.run('node', ['--enable-source-maps', `${folder}/main.js`]);
    const frame = (name) => new RegExp(`at ${name} \\((.*)\\)`).exec(stderr)?.[1];
    const at = (needle) => `${project.path('src/main.ts')}:${positionOf(source, needle)}`;
    expect(frame('inside')).toBe(at("new Error('inside')"));
    expect(frame('after')).toBe(at("new Error('after')"));
    expect(frame('leaving')).toBe(at('failing) {}'));
    const inline = /base64,(.*)/.exec(project.read(`${folder}/main.js`))?.[1];
    const map = inline
      ? Buffer.from(inline, 'base64').toString()
      : project.read(`${folder}/main.js.map`);
    expect(JSON.parse(map).sourcesContent).toEqual([source]);
  });

  test('declares no generated name, maps declarations, and keeps scripts scripts', () => {
    const block = 'with ({ __enter__() {}, __exit__() {} }) { console.log(1) }';
    const script = `${block} function one(): void {}\n`;
    const options = {
      ...{
        declaration: true,
        declarationMap: true,
        declarationDir: 'types',
        sourceMap: true,
        sourceRoot: '/root',
      },
      ...{ module: 'esnext', moduleResolution: 'bundler', isolatedDeclarations: true },
    };
    const project = new Project(tools, {
      'tsconfig.json': config(options),
      'src/one.ts': script,
      'src/deep/none.ts': `void async function () { async ${block} };`,
    });
    expect(project.succeed('ts-with', ['build'])).toBe('');
    expect(project.read('types/one.d.ts')).toBe(
      'declare function one(): void;\n//# sourceMappingURL=one.d.ts.map',
    );
    expect(project.read('types/deep/none.d.ts')).toBe('//# sourceMappingURL=none.d.ts.map');
    expect(project.read('dist/one.js')).not.toMatch(/^(import|export) |require\(/m);
    expect(JSON.parse(project.read('types/one.d.ts.map')).mappings).not.toContain(';');
    const { line, column } = originalPositionFor(new TraceMap(project.read('types/one.d.ts.map')), {
      line: 1,
      column: 17,
    });
    expect(`${line}:${column! + 1}`).toBe(positionOf(script, 'one('));
  });

  test('checks references without writing, builds them, and skips what is current', () => {
    const project = workspace(tools);
    const fresh = snapshot(project);
    expect(project.succeed('ts-with', ['check'])).toBe('');
    expect(snapshot(project)).toEqual(fresh);

    expect(project.succeed('ts-with', ['build', '-p', '../app'], { cwd: 'lib' })).toBe('');
    expect(project.succeed('node', ['app/dist/main.js'])).toBe(PROGRAM_OUTPUT);
    const library = () => snapshot(project).filter(([name]) => `${name}`.startsWith('lib/dist'));
    const built = library();
    project.succeed('ts-with', ['build']);
    expect(library()).toEqual(built);

    // The declarations on disk are now out of date.
    project.write({ 'lib/src/program.ts': PROGRAM.replace('fail: boolean', 'fail: string') });
    const edited = snapshot(project);
    const checked = project.run('ts-with', ['check']);
    expect([checked.status, ...errorsIn(checked.output)]).toEqual([
      2,
      'app/src/main.ts:2:65 TS2345',
    ]);
    expect(snapshot(project)).toEqual(edited);
  });

  test('reports errors in references as -b does', () => {
    const [theirs, ours] = [workspace(reference), workspace(tools)];
    const wrong = `with ({ __enter__() {}, __exit__() {} }) { const wrong: string = 1; } export {};`;
    const statuses = ['app', 'lib'].map((name) => {
      for (const project of [theirs, ours]) project.write({ [`${name}/src/wrong.ts`]: wrong });
      const { status, output } = theirs.run('tspc', ['-b']);
      expect(errorsIn(output)).toContain(
        `${name}/src/wrong.ts:${positionOf(wrong, 'wrong')} TS2322`,
      );
      const result = ours.run('ts-with', ['build']);
      expect(result.output).toBe(output);
      return [status, result.status];
    });
    // tsc 7 gives 2 even if every project has errors.
    expect(statuses).toEqual([
      [2, 2],
      [1, tools === TS7 ? 2 : 1],
    ]);
  });

  test('an incremental build repeats its errors, and sees files outside include', () => {
    const main = `import { value } from '../outside.js';\n${printing('value.length')}`;
    const files = { 'src/main.ts': main, 'outside.ts': `export const value = '';` };
    const project = create(
      tools,
      { incremental: true, sourceMap: true, rootDir: '.', tsBuildInfoFile: 'cache/info' },
      files,
    );
    project.succeed('ts-with', ['build']);
    const untouched = () =>
      snapshot(project).filter(([name]) => `${name}`.startsWith('dist/src/program'));
    const before = untouched();
    project.write({ 'outside.ts': 'export const value = 1;' });
    for (const command of ['build', 'build', 'check']) {
      const { output } = project.run('ts-with', [command]);
      expect(errorsIn(output)).toEqual([`src/main.ts:${positionOf(main, 'length')} TS2339`]);
    }
    expect(before).toHaveLength(2);
    expect(untouched()).toEqual(before);
  });

  test('a project with references is compiled by its contents, whatever the dates say', () => {
    const project = workspace(tools);
    const build = (...args) => project.succeed('ts-with', ['build', '-p', 'app', ...args]);
    build('--module', 'commonjs', '--outDir', 'app/cjs', '--noCheck');
    build();
    expect(project.succeed('node', ['app/dist/main.js'])).toBe(PROGRAM_OUTPUT);
    project.write({ 'lib/src/program.ts': PROGRAM.replace("'c'", "'d'") });
    utimesSync(project.path('lib/src/program.ts'), 1e9, 1e9);
    build();
    expect(project.succeed('node', ['app/dist/main.js'])).toContain('enter d');
  });

  test('an upgrade leaves nothing stale, even under -b', () => {
    const project = workspace(tools);
    project.write({
      'app/tsconfig.json': config(
        { incremental: true, tsBuildInfoFile: 'info' },
        { references: [{ path: '../lib' }] },
      ),
    });
    unpackInto(project.folder);
    project.succeed('ts-with', ['build', '-b']);
    const names = project.path('node_modules/ts-with/dist/transformer/core/expansion/names.js');
    writeFileSync(names, readFileSync(names, 'utf8').replace("'_with_'", "'_upgraded_'"));
    project.succeed('ts-with', ['build', '-b']);
    expect(project.read('lib/dist/program.js')).toContain('_upgraded_mgr');
    expect(project.read('app/dist/main.js')).toContain('_upgraded_mgr');
  });

  test('warns of transformers that it does not run', () => {
    const plugins = [PLUGIN, { name: 'an-editor-plugin' }, { transform: './shout.js' }];
    const project = create(
      tools,
      {},
      {
        'base.json': `// Shared.\n${JSON.stringify(config({ plugins }))}`,
        'tsconfig.json': { extends: './base.json' },
      },
    );
    const { status, stdout, stderr } = project.run('ts-with', ['build']);
    expect([status, stdout]).toEqual([0, '']);
    expect(stderr).toMatch(
      /^ts-with: warning: tsconfig.json lists the transformer '.\/shout.js', .*\n$/,
    );
  });

  test('reports faults in the configuration, and output that it cannot write', () => {
    const project = create(
      tools,
      { sourceMap: true, incremental: true },
      {
        'unknown.json': `{ "compilerOptions": { "nope": 1, "types": [], "target": "es2022" }, "files": ["src/managers.ts"] }`,
        'missing.json': { files: [], references: [{ path: 'nowhere' }] },
      },
    );
    const failure = (...args) => {
      const { status, output } = project.run('ts-with', args);
      expect(status).not.toBe(0);
      return output;
    };
    expect(errorsIn(failure('check', '-p', 'unknown.json'))).toEqual(['unknown.json:1:24 TS5023']);
    expect(failure('build', '-p', 'missing.json')).toMatch(
      /^error TS\d+: .*nowhere\/tsconfig.json/,
    );
    mkdirSync(project.path('dist/program.js.map'), { recursive: true });
    expect(failure('build')).toMatch(/^error TS5033: Could not write file .*program.js.map/);
  });
});

describe('the command line', () => {
  test.each([
    [['build', '--init'], 2, 'Use tsc itself'],
    [['check', '--pretty=very'], 2, '--pretty takes true or false'],
    [['check', '-p', 'nowhere'], 1, "There is no project at 'nowhere'"],
    [['check'], 1, 'There is no tsconfig.json'],
    [['build', '--help'], 0, '--watch'],
  ])('%j', (args, status, message) => {
    const result = new Project(TS7, {}).run('ts-with', args);
    expect(result).toMatchObject({ status, output: expect.stringContaining(message) });
  });

  test.each([[{}], [{ typescript: '7.0.2' }]])('names what to install beside %j', (tools) => {
    const { status, stderr } = create(tools).run('ts-with', ['build']);
    expect(status).toBe(1);
    expect(stderr).toMatch(/^ts-with: .* npm install --save-dev typescript@latest\n$/);
  });
});

test.each(COMPILERS)('%s: references that are circular or missing are told', (_name, tools) => {
  const project = workspace(tools);
  const failure = (references) => {
    project.write({ 'lib/tsconfig.json': config({ composite: true }, { references }) });
    const { status, output } = project.run('ts-with', ['build', '-p', 'app']);
    return [status !== 0, output];
  };
  expect(failure([{ path: '../app' }])).toEqual([true, expect.stringContaining('TS6202')]);
  expect(failure([{ path: '../none' }])).toEqual([true, expect.stringContaining('none')]);
});
