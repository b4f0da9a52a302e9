// The first import of the runtime in a new process, beside that of a package whose one module is empty.
import { Project } from '../test/support/project';
import { nodeBinary } from '../test/support/toolchain';
import { inTurns, median, report } from './measure';

const EMPTY = { exports: { import: './index.mjs', require: './index.js' } };

const timing = (load: string) => `const start = performance.now();
${load}(process.argv[2]);
console.log(performance.now() - start);`;

export async function importing() {
  const project = new Project(
    {},
    {
      'import.mjs': timing('await import'),
      'require.cjs': timing('require'),
      '../node_modules/empty/package.json': EMPTY,
      '../node_modules/empty/index.mjs': '',
      '../node_modules/empty/index.js': '',
    },
  );
  for (const major of [20, 24] as const) {
    for (const script of ['import.mjs', 'require.cjs']) {
      const subject = (name: string) => () =>
        Number(project.succeed('node', [script, name], { node: nodeBinary(major) }));
      const [ours, empty] = (await inTurns(41, ['ts-with', 'empty'].map(subject))).map(median);
      const label = `${script.split('.')[0]} ts-with / an empty module: Node ${major}`;
      report(label, ours, empty, 'ms', { atMost: 3 });
    }
  }
}
