// What a block costs when it runs. tspc builds each program, and each runs in a process of its own.
import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { buildSync } from 'esbuild';
import { PLUGIN, Project, tsconfig } from '../test/support/project';
import { nodeBinary, TS5 } from '../test/support/toolchain';
import { report } from './measure';

const read = (name) => readFileSync(join(__dirname, name), 'utf8');

/** The program `name` with its manager and its two loops ten times over, in the one file. */
function tenfold(name: string, steps: number) {
  const [, imports, body] = /^((?:import .*\n)+)([^]*)void race/.exec(read(`programs/${name}.ts`))!;
  const copies = Array.from({ length: 10 }, () => `(() => {${body}return { block, hand };\n})()`);
  const each = (subject) => `(steps) => copies.map((copy) => copy.${subject}(steps / 10)).join()`;
  return `${imports}const copies = [${copies.join()}];
    void race(${steps}, { block: ${each('block')}, hand: ${each('hand')} });`;
}

export function runtime() {
  const programs = readdirSync(join(__dirname, 'programs')).map((name) => `programs/${name}`);
  const options = { lib: ['esnext'], module: 'commonjs', esModuleInterop: true, noCheck: true };
  const project = new Project(
    { ...TS5, esbuild: '0.28.2', 'expr-eval': '2.0.2' },
    {
      'tsconfig.json': tsconfig(options),
      'native.json': tsconfig({ ...options, target: 'esnext', outDir: 'native' }),
      'shared.json': tsconfig({
        ...options,
        plugins: [{ ...PLUGIN, importHelpers: true }],
        outDir: 'shared',
      }),
      'bundle.mjs': `import { build } from 'esbuild';
      import tsWith from 'ts-with/esbuild';
      const entryPoints = ['class', 'tiny', 'async'].map((name) => 'src/programs/' + name + '.ts');
      await build({ entryPoints, bundle: true, platform: 'node', target: 'es2022', outdir: 'bundled/programs', plugins: [tsWith()] });`,
      ...Object.fromEntries([...programs, 'measure.ts'].map((name) => [`src/${name}`, read(name)])),
      'src/programs/imported.ts': read('programs/class.ts')
        .replace('{ race }', '{ mix, race }')
        .replace('function mix', 'function unused'),
      'src/programs/classes.ts': tenfold('class', 2_000_000),
      'src/programs/generators.ts': tenfold('generator', 300_000),
    },
  );
  // Node cannot load that package as it is published.
  const outfile = project.path('node_modules/contextlib/index.js');
  const entry = require.resolve('contextlib');
  buildSync({
    entryPoints: [entry],
    nodePaths: [dirname(entry)],
    bundle: true,
    platform: 'node',
    outfile,
  });
  project.succeed('tspc');
  for (const config of ['native.json', 'shared.json']) project.succeed('tspc', ['-p', config]);
  project.succeed('node', ['bundle.mjs']);

  for (const major of [20, 24] as const) {
    const run = (name, folder = 'dist', ...args: string[]) =>
      JSON.parse(
        project.succeed('node', [`${folder}/programs/${name}.js`, ...args], {
          node: nodeBinary(major),
        }),
      );
    const row = (label, value, beside, target = {}) =>
      report(`Node ${major}: ${label}`, value, beside, 'ns', target);

    const one = run('class');
    row('class manager / try-finally', one.block, one.hand, { atMost: 1.2 });
    row('downlevelled using / block', one.using, one.block, { atLeast: 5 });
    if (major === 24) {
      const native = run('class', 'native');
      row('native using / block', native.using, native.block, { atLeast: 5 });
    }
    const imported = run('imported');
    row('the first row, with an import used in the body', imported.block, imported.hand);
    const tiny = run('tiny');
    row('a tiny body, two managers in turn / try-finally', tiny.block, tiny.hand, { atMost: 1.2 });
    const ten = run('classes');
    row('ten classes / try-finally', ten.block, ten.hand, { atMost: 1.5 });
    const awaited = run('async');
    row('async with / try-finally', awaited.block, awaited.hand, { atMost: 1.2 });
    for (const [folder, how] of [
      ['bundled', 'in a bundle'],
      ['shared', 'with importHelpers'],
    ]) {
      for (const name of ['class', 'tiny', 'async']) {
        const { block, hand } = run(name, folder);
        row(`${name}, ${how} / try-finally`, block, hand, { atMost: 1.2 });
      }
    }
    const generator = run('generator');
    row('contextmanager / the generator by hand', generator.block, generator.hand);
    row('npm contextlib / the generator by hand', generator.library, generator.hand);
    const generators = run('generators');
    row('ten contextmanagers / the generators by hand', generators.block, generators.hand);
    const operators = run('operators');
    row('compiled expression / written function', operators.compiled, operators.hand, {
      atMost: 1.5,
    });
    const { fused, hand } = run('elementwise');
    row('elementwise, a million elements / one loop', fused, hand, { atMost: 1.3 });
    for (const [calls, atMost] of [
      [1, 1],
      [100, 0.5],
    ]) {
      const { ours, library } = run('shortLived', 'dist', `${calls}`);
      row(`compile, and call ${calls}× / expr-eval`, ours, library, { atMost });
    }
  }
}
