import { readdirSync } from 'node:fs';
import { MANAGERS, PROGRAM, PROGRAM_OUTPUT } from '../../support/fixtures';
import { positionOf, Project, tsconfig } from '../../support/project';
import { TS5, TS6 } from '../../support/toolchain';

const TOOLS = {
  ...TS6,
  esbuild: '0.28.2',
  rollup: '4.71.1',
  'rollup-plugin-esbuild': '6.2.1',
  vite: '8.4.4',
  vitest: '4.1.12',
  '@vitest/coverage-v8': '4.1.12',
  webpack: '5.114.1',
  'esbuild-loader': '4.5.0',
};
const TS_LOADER = { ...TS5, webpack: TOOLS.webpack, 'ts-loader': '9.6.2' };
const VITE_7 = { vite: '7.3.1' };
const RSPACK = { '@rspack/core': '2.3.7' };
const OLDEST = {
  esbuild: '0.21.0',
  rollup: '4.20.0',
  'rollup-plugin-esbuild': '6.2.1',
  vite: '5.0.0',
  webpack: '5.74.0',
  'esbuild-loader': '4.5.0',
};

/** Its call stands on the line of a head, where expansion moves columns. */
const MAIN = `import { main } from './program.js';
with ({ __enter__: () => process.argv[2] === 'fail', __exit__() {} } as fail) < main(fail) >
`;

const VITE_BUILD = `import { build } from 'vite';
  await build({ plugins: [tsWith()], logLevel: 'warn', build: { ssr: 'src/main.ts', sourcemap: true } });`;

const BUILDS = {
  esbuild: `import { build } from 'esbuild';
    await build({ entryPoints: ['src/main.ts'], bundle: true, format: 'esm', sourcemap: true, outdir: 'dist', plugins: [tsWith()] });`,
  rollup: `import { rollup } from 'rollup';
    import esbuild from 'rollup-plugin-esbuild';
    const bundle = await rollup({ input: 'src/main.ts', plugins: [tsWith(), esbuild()] });
    await bundle.write({ dir: 'dist', sourcemap: true });`,
  vite: VITE_BUILD,
  webpack: `import webpack from 'webpack';
    webpack({
      mode: 'none', target: 'node', entry: './src/main.ts', devtool: 'source-map', plugins: [tsWith()],
      resolve: { extensionAlias: { '.js': ['.ts', '.js'] } },
      module: { rules: [{ test: /\\.ts$/, use: LOADER }] },
    }, (error, stats) => { if (error || stats.hasErrors()) throw error ?? stats.toString('errors-only'); });`,
};

function create(tools, files) {
  return new Project(tools, {
    'package.json': { type: 'module' },
    'tsconfig.json': tsconfig({ module: 'preserve', sourceMap: true, plugins: [] }),
    'src/managers.ts': MANAGERS,
    'src/program.ts': PROGRAM,
    'src/main.ts': `\uFEFF${MAIN}`,
    ...files,
  });
}

test.each([TOOLS, OLDEST])(
  'esbuild $esbuild names a file in its map as it does without blocks',
  (tools) => {
    const name = 'src/a é#%20.ts';
    const sourcesWith = (text) => {
      const script = `import tsWith from 'ts-with/esbuild';\n${BUILDS.esbuild}`;
      const project = create(tools, {
        'build.js': script,
        'src/main.ts': `import '../${name}';`,
        [name]: text,
      });
      project.succeed('node', ['build.js']);
      return JSON.parse(project.read('dist/main.js.map')).sources.filter(
        (one) => !one.includes('helpers'),
      );
    };
    expect(sourcesWith('with (a) { f(); }')).toEqual(sourcesWith('f();'));
  },
);

describe.each<readonly [string, string, object]>([
  ['esbuild', '', TOOLS],
  ['rollup', '', TOOLS],
  ['webpack', ' with esbuild-loader', TOOLS],
  ['webpack', ' with ts-loader', TS_LOADER],
  ['vite', ' 8', TOOLS],
  ['vite', ' 7', VITE_7],
  ['webpack', "'s plugin in Rspack", RSPACK],
  ...Object.keys(BUILDS).map((name) => [name, ', the oldest', OLDEST] as const),
])('%s%s', (name, _version, tools) => {
  const loader =
    tools === TS_LOADER
      ? { loader: 'ts-loader', options: { transpileOnly: true } }
      : tools === RSPACK
        ? { loader: 'builtin:swc-loader', options: { jsc: { target: 'es2022' } } }
        : 'esbuild-loader';
  const script = `import tsWith from 'ts-with/${name}';\n${BUILDS[name]}`
    .replace('LOADER', JSON.stringify(loader))
    .replace("from 'webpack'", tools === RSPACK ? "from '@rspack/core'" : '$&');

  test("bundles a program whose map leads to the user's text", () => {
    const project = create(tools, { 'build.js': script });
    expect(project.succeed('node', ['build.js'])).toBe('');
    expect(project.succeed('node', ['dist/main.js'])).toBe(PROGRAM_OUTPUT);
    const { stderr } = project.run('node', ['--enable-source-maps', 'dist/main.js', 'fail']);
    expect(stderr).toContain(`program.ts:${positionOf(PROGRAM, 'new Error')}`);
    expect(JSON.parse(project.read('dist/main.js.map')).sourcesContent).toContain(PROGRAM);

    const throwing = MAIN.replace('main(fail)', 'throw new Error()');
    project.write({ 'src/main.ts': throwing });
    project.succeed('node', ['build.js']);
    expect(project.run('node', ['--enable-source-maps', 'dist/main.js']).stderr).toContain(
      `main.ts:${positionOf(throwing, 'new Error')}`,
    );
  });

  test('ships the helpers once, and needs no package for them', () => {
    const project = create(tools, { 'build.js': script });
    project.succeed('node', ['build.js']);
    const bundle = project.read('dist/main.js');
    expect(bundle.match(/is not a context manager here/g)).toHaveLength(1);
    expect(bundle).not.toMatch(/(from |require\()["'][^"']*(ts-with|helpers)/);
  });

  test('fails on a malformed block, and names its place', () => {
    const { status, output } = create(tools, {
      'build.js': script,
      'src/main.ts': '\nwith (m) <\n',
    }).run('node', ['build.js']);
    expect([status, output]).toEqual([1, expect.stringContaining('main.ts(2,10): error TS343001')]);
  });
});

test.each([
  ['8', TOOLS],
  ['7', VITE_7],
])(
  "Vite %s's dev server finds a dependency behind a block, and leaves ?raw alone",
  (_version, tools) => {
    const project = create(tools, {
      'index.html': '<script type="module" src="/src/page.ts"></script>',
      'src/page.ts': `import { nullcontext } from 'ts-with';\nwith (nullcontext(1) as one) <\n  console.log(one);\n>\n`,
      'serve.js': `import { createServer } from 'vite';
      import tsWith from 'ts-with/vite';
      const server = await createServer({ plugins: [tsWith()], server: { middlewareMode: true, ws: false } });
      const { depsOptimizer } = server.environments.client;
      await depsOptimizer.scanProcessing;
      const { discovered, optimized } = depsOptimizer.metadata;
      const [page, raw] = await Promise.all(['', '?raw'].map((query) => server.transformRequest('/src/page.ts' + query)));
      const [, helpers] = /from "([^"]*helpers[^"]*)"/.exec(page.code);
      await server.transformRequest(helpers.replace('/@id/__x00__', '\\0'));
      console.log(Object.keys({ ...discovered, ...optimized }).join(), page.code.includes('finally'), raw.code.includes('finally'));
      process.exit();`,
    });
    expect(project.succeed('node', ['serve.js'])).toBe('ts-with true false\n');
  },
);

test('Vitest runs blocks, points at a failure, and covers only what the user wrote', () => {
  const source = `import { expect, test } from 'vitest';
import { main } from './program.js';
test('passes', async () => { await main(false); await main(true).catch(() => {}); });
test('fails', () => { with ({ __enter__: () => 1, __exit__() {} } as one) < expect(one).toBe(2) > });
`;
  const project = create(TOOLS, {
    'src/a.test.ts': source,
    'vitest.config.js': `import tsWith from 'ts-with/vite';
      export default { plugins: [tsWith()], test: { coverage: { reporter: 'json-summary', reportOnFailure: true } } };`,
  });
  const { output } = project.run('vitest', ['run', '--coverage']);
  expect(output).toContain('1 failed | 1 passed');
  expect(output).toContain(`a.test.ts:${positionOf(source, 'toBe(2)')}`);
  expect(
    JSON.parse(project.read('coverage/coverage-summary.json'))[project.path('src/program.ts')],
  ).toMatchObject({
    branches: { total: 2, pct: 100 },
    statements: { pct: 100 },
    functions: { total: 1 },
  });
});

test.each([
  [
    'esbuild',
    'bundles nothing',
    `await (await import('esbuild')).build({ entryPoints: ['src/*.ts'], outdir: 'dist', plugins: [tsWith()] });`,
    2,
  ],
  [
    'esbuild',
    'leaves packages out',
    `await (await import('esbuild')).build({ entryPoints: ['src/main.ts'], bundle: true, format: 'esm', packages: 'external', outdir: 'dist', plugins: [tsWith()] });`,
    1,
  ],
  ...[
    ['leaves every import out', '(_id, importer) => !!importer', 2],
    ['leaves packages out', '(id) => /^[^./]|node_modules/.test(id)', 1],
    ['leaves virtual modules out too', '[/^[^./]/]', 2],
  ].map(([name, external, copies]) => [
    'rollup',
    name,
    `const input = ['./src/main.ts', './src/program.ts', './src/managers.ts'];
     const plugins = [tsWith(), (await import('rollup-plugin-esbuild')).default()];
     await (await (await import('rollup')).rollup({ input, external: ${external}, plugins })).write({ dir: 'dist' });`,
    copies,
  ]),
])('the output runs where %s %s', (name, _how, script, copies) => {
  const project = create(TOOLS, { 'build.js': `import tsWith from 'ts-with/${name}';\n${script}` });
  project.succeed('node', ['build.js']);
  expect(project.succeed('node', ['dist/main.js'])).toBe(PROGRAM_OUTPUT);
  const output = readdirSync(project.path('dist')).map((file) => project.read(`dist/${file}`));
  expect(output.join().match(/is not a context manager here/g)).toHaveLength(copies as number);
});

test('ts-with/loader works on its own', () => {
  const script = BUILDS.webpack
    .replace('plugins: [tsWith()],', '')
    .replace('LOADER', "['esbuild-loader', 'ts-with/loader']");
  const project = create(TOOLS, { 'build.js': script });
  project.succeed('node', ['build.js']);
  expect(project.succeed('node', ['dist/main.js'])).toBe(PROGRAM_OUTPUT);
});

test.each([
  ['esbuild', `'./program.ts' with { type: 'text' }`, (script) => script],
  [
    'esbuild',
    `'text:program.ts'`,
    (script) =>
      script.replace(
        'tsWith()',
        `$&, { name: 'text', setup(build) {
          build.onResolve({ filter: /^text:/ }, () => ({ path: process.cwd() + '/src/program.ts', namespace: 'text' }));
          build.onLoad({ filter: /./, namespace: 'text' }, () => ({ contents: ${JSON.stringify(PROGRAM)}, loader: 'text' }));
        } }`,
      ),
  ],
  [
    'webpack',
    `'./program.ts?source'`,
    (script) =>
      script.replace(
        'use: LOADER',
        `oneOf: [{ resourceQuery: /source/, type: 'asset/source' }, { use: 'esbuild-loader' }]`,
      ),
  ],
])('%s leaves alone a file imported from %s', (name, from, edit) => {
  const project = create(TOOLS, {
    'build.js': `import tsWith from 'ts-with/${name}';\n${edit(BUILDS[name])}`,
    'src/main.ts': `import text from ${from};\nprocess.stdout.write(text);`,
  });
  project.succeed('node', ['build.js']);
  expect(project.succeed('node', ['dist/main.js'])).toBe(PROGRAM);
});

test('each plugin loads with require too', () => {
  const script = `console.log(${JSON.stringify(Object.keys(BUILDS))}.map((name) => require('ts-with/' + name)).every((x) => x() && x.default === x))`;
  expect(new Project({}, {}).succeed('node', ['-e', script])).toBe('true\n');
});
