// A second run of a program that has not changed, beside tsx on the same with its blocks written out.
import { nodeBinary, TS6, TS7 } from '../test/support/toolchain';
import { bigProject } from './bigProject';
import { medianTimes, report } from './measure';

export async function running() {
  for (const [version, tools, major] of [
    ['6', TS6, 20],
    ['7', TS7, 24],
  ] as const) {
    // The cache is checked against the whole project, however little of it runs.
    for (const [used, size] of [
      [1, 1],
      [200, 200],
      [1, 1000],
    ]) {
      const imports = Array.from({ length: used }, (_, i) => `import './m${i}.js';`);
      const subject = (expanded: boolean, command: string, ...args: string[]) => {
        const { project } = bigProject({ ...tools, tsx: '4.23.16' }, size, expanded);
        project.write({ 'src/main.ts': imports.join('\n') });
        const entry = used === 1 ? 'src/m0.ts' : 'src/main.ts';
        return () => project.succeed(command, [...args, entry], { node: nodeBinary(major) });
      };
      const [ours, tsx] = await medianTimes(2, 15, [
        subject(false, 'ts-with', 'run'),
        subject(true, 'tsx'),
      ]);
      const modules = used === size ? size : `${used} of ${size}`;
      report(
        `run / tsx: Node ${major}, TypeScript ${version}, ${modules} modules`,
        ours,
        tsx,
        'ms',
        {
          atMost: 1,
        },
      );
    }
  }
}
