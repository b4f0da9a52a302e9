// `run` and `register` do what the built program does.
import { Project, tsconfig } from '../../support/project';
import { nodeBinary, TS5, TS6, TS7 } from '../../support/toolchain';
import { generatedProject } from './generatedProject';
import { Twins } from './Twins';

const RUNS = Number(process.env.RUN_PROJECTS ?? 5);

/** Gives what the built program prints. It may have type errors. */
function expectAsBuilt(twins: Twins, source: string, output: string, way = 0) {
  twins.twin.run('tsc', ['--noCheck']);
  return twins.expectAlike(source, output, way);
}

describe.each([
  [20, '5.9', TS5],
  [20, '7', TS7],
  [22, '6', TS6],
  [24, '7', TS7],
  [26, '7', TS7],
] as const)('Node %i with TypeScript %s', (major, version, tools) => {
  const create = (files) => new Project(tools, files, { node: nodeBinary(major) });
  const createTwins = (files) => new Twins(tools, files, { node: nodeBinary(major) });
  const seeds = Array.from({ length: RUNS }, (_, i) => major * 1000 + parseInt(version) * 100 + i);

  test.each(seeds)('generated project %i', (seed) => {
    const { files, source, output } = generatedProject(seed, major > 20);
    expect(expectAsBuilt(createTwins(files), source, output, seed)).toContain('left 0');
  });

  test('JSON, cycles through the entry, folders, and late ES modules', () => {
    const twins = createTwins({
      'tsconfig.json': tsconfig({ types: [], resolveJsonModule: true, removeComments: true }),
      'src/data.json': { answer: 42 },
      'src/main.ts': `import data from './data.json';
        import './back';
        import { which } from './lib/user';
        export const entry = require.main === module;
        console.log(data.answer, which, entry, String(function () { /* comment */ }));
        import('./late.mjs').then(({ late }) => console.log(late));`,
      'src/back.ts': `import * as main from './main';\nconsole.log(main.entry);`,
      'src/lib.ts': `export const name = 'file';`,
      'src/lib/index.ts': `export const name = 'folder';`,
      'src/lib/user.ts': `import { name } from '.';\nexport const which = name;`,
      'src/late.mts': `import data from './data.json' with { type: 'json' };
        export const late = await Promise.resolve(data.answer + 1);`,
    });
    expect(expectAsBuilt(twins, 'src/main.ts', 'dist/main.js')).toBe(
      'undefined\n42 folder true function () { }\n43\n',
    );
  });

  test('modules of both kinds that import each other keep their names, and run once', () => {
    const project = create({
      'tsconfig.json': tsconfig({ types: [] }),
      'src/main.mts': `import { again, deep } from './common.cjs';
        import { token } from './shared.mjs';
        console.log(again === token, deep);`,
      'src/common.cts': `export { token as again } from './shared.mjs';\nexport * from './deep.cjs';`,
      'src/deep.cts': 'export const deep = 1;',
      'src/shared.mts': `console.log('shared');\nexport const token = {};`,
      'src/other.cts': `import './shared.mjs';\nimport('./main.mjs');`,
    });
    for (const entry of ['src/main.mts', 'src/other.cts']) {
      const { stdout, stderr } = project.run('ts-with', ['run', entry]);
      expect(stdout).toBe('shared\ntrue 1\n');
      expect(stderr.includes('runs as CommonJS here')).toBe(major === 20 && /other/.test(entry));
    }
  });

  test('paths, imports in package.json, threads and forks', () => {
    const project = create({
      'package.json': { type: 'module', imports: { '#own/*': './dist/*.js' } },
      'tsconfig.json': tsconfig({ types: [], paths: { '@/*': ['./src/*'] } }),
      'src/one.ts': 'export const one: number = 1;',
      'src/child.ts': `with ({ __enter__: () => 'child', __exit__() {} } as name) console.log(name);`,
      'src/main.ts': `import { fork } from 'node:child_process';
        import { Worker } from 'node:worker_threads';
        import * as a from '@/one.js';
        import * as b from '#own/one';
        console.log(a === b, a.one);
        const child = new URL('child.ts', import.meta.url);
        new Worker(child).on('exit', () => fork(child));`,
    });
    expect(project.succeed('ts-with', ['run', 'src/main.ts'])).toBe('true 1\nchild\nchild\n');
  });
});

test.each([
  ['5.9', TS5, 'false\n'],
  ['6', TS6, 'true\n'],
])('the defaults of TypeScript %s apply', (_version, tools, isStrictMode) => {
  const twins = new Twins(tools, {
    'tsconfig.json': { compilerOptions: { outDir: 'dist', types: [] } },
    'main.ts': 'console.log((function (this: unknown) { return !this; })());',
  });
  expect(expectAsBuilt(twins, 'main.ts', 'dist/main.js')).toBe(isStrictMode);
});

describe('where neither the ending nor package.json gives a format', () => {
  const options = { module: 'esnext', moduleResolution: 'bundler', types: [], jsx: 'react' };
  const create = (files) =>
    new Twins(TS7, { 'tsconfig.json': tsconfig(options), ...files }, { node: nodeBinary(24) });
  const printing = (code: string) => `export {};\n${code}\nconsole.log(typeof this);`;

  test('only a use of what CommonJS provides makes a file CommonJS', () => {
    const mentions = [
      '// __dirname, or require("a")',
      'const texts = ["__filename", `module.exports`, /require(d)/];',
      'const names = { __dirname: 1, require() {} }, { __filename: other } = names;',
      'interface Old { __dirname: string; path: typeof __filename }',
      'function load(require: (name: string) => void) { require("a"); }',
      '{ const module = { exports: 1 }; module.exports++; }',
      'function hoists() { if (hoists) { var __dirname; } return __dirname; }',
      'const folder = typeof __dirname === "undefined" ? "." : __dirname;',
      'const view = () => <p>Do not use __dirname</p>;',
    ];
    const twins = create({
      ...Object.fromEntries(mentions.map((code, i) => [`src/m${i}.tsx`, printing(code)])),
      'src/script.ts': 'const module = 1;\nconsole.log(typeof this);',
      'src/main.ts': [...mentions.keys()].map((i) => `import './m${i}.js';`).join('\n'),
    });
    expect(expectAsBuilt(twins, 'src/main.ts', 'dist/main.js')).toBe(
      'undefined\n'.repeat(mentions.length),
    );
    twins.expectAlike('src/script.ts', 'dist/script.js');
  });

  test('a file that could not run as an ES module runs as CommonJS', () => {
    const uses = [
      'console.assert(`${__dirname}`);',
      'declare const __filename: string;\nconsole.assert({ __filename });',
      'function other(require: unknown) {}\nrequire /* late */ ("node:os");',
      'import os = require("node:os");\nos.type();',
      'module\n  .exports.a = 1;',
    ];
    const { project } = create({
      ...Object.fromEntries(uses.map((code, i) => [`src/m${i}.ts`, printing(code)])),
      'src/main.ts': [...uses.keys()].map((i) => `import './m${i}.js';`).join('\n'),
    });
    expect(project.run('ts-with', ['run', 'src/main.ts']).stdout).toBe(
      'object\n'.repeat(uses.length),
    );
  });
});

test.each([
  ['5.9', TS5],
  ['6', TS6],
  ['7', TS7],
])('an import finds the source that TypeScript %s does', (_version, tools) => {
  const sources = ['both.ts', 'both.tsx', 'plain.ts', 'view.tsx'];
  const specifiers = ['both.js', 'both.jsx', 'both', 'plain.jsx', 'view.js'];
  const project = new Project(tools, {
    'tsconfig.json': tsconfig({ types: [], jsx: 'react' }, { include: [], files: ['src/main.ts'] }),
    ...Object.fromEntries(
      sources.map((name) => [
        `src/${name}`,
        `export const enum Name { Own = '${name}' }\nexport const name = '${name}';`,
      ]),
    ),
    // The compiler writes the enum's value in, and the other name comes from the file that is loaded.
    'src/main.ts': specifiers
      .map(
        (name, i) =>
          `import * as m${i} from './${name}';\nconsole.log(m${i}.Name.Own, m${i}.name);`,
      )
      .join('\n'),
  });
  expect(project.succeed('ts-with', ['run', 'src/main.ts'])).toBe(
    ['both.ts', 'both.tsx', 'both.ts', 'plain.ts', 'view.tsx'].map((n) => `${n} ${n}\n`).join(''),
  );
});
