// Whether a watcher or an editor's server keeps growing: its live heap late in a run, beside early.
import { TS5, TS7 } from '../test/support/toolchain';
import { Editor } from '../test/support/tsserver';
import { bigProject, moduleText } from './bigProject';
import { report } from './measure';

/** Makes a Node process write its live heap to a file whenever that file is emptied. */
const PROBE = `const fs = require('node:fs');
  const file = __dirname + '/heap';
  setInterval(() => {
    if (fs.readFileSync(file, 'utf8')) return;
    gc();
    fs.writeFileSync(file, String(process.memoryUsage().heapUsed));
  }, 100).unref();`;

function probed(project) {
  project.write({ 'probe.cjs': PROBE, heap: '0' });
  return { NODE_OPTIONS: `--expose-gc --require "${project.path('probe.cjs')}"` };
}

async function compareHeaps(
  label: string,
  project,
  edits: number,
  edit: (count: number) => Promise<unknown>,
) {
  const heaps: number[] = [];
  for (let count = 1; count <= edits; count++) {
    await edit(count);
    if (count !== edits / 4 && count !== edits) continue;
    project.write({ heap: '' });
    while (!project.read('heap')) await new Promise((resolve) => setTimeout(resolve, 50));
    heaps.push(Number(project.read('heap')) / 2 ** 20);
  }
  report(`${label}: heap after ${edits} edits / after ${edits / 4}`, heaps[1], heaps[0], 'MB');
}

export async function longRuns() {
  for (const [label, tools, command, ...args] of [
    ['tspc -w', TS5, 'tspc', '-w'],
    ['ts-with build -w on 7', TS7, 'ts-with', 'build', '-w'],
  ] as const) {
    const { project, edit } = bigProject(tools, 50);
    with (project.start(command, args, { env: probed(project) }) as watcher) {
      const done = () => watcher.next(/Found 0 errors. Watching/);
      await done();
      await compareHeaps(label, project, 200, () => (edit(), done()));
    }
  }

  const { project } = bigProject(TS5, 50);
  const file = project.path('src/m10.ts');
  with (new Editor(project, undefined, probed(project)) as editor) {
    await compareHeaps('tsserver', project, 1000, async (count) => {
      await editor.request('updateOpen', {
        openFiles: [{ file, fileContent: moduleText(10, count) }],
      });
      const errors = await editor.request('semanticDiagnosticsSync', { file });
      if (errors.length > 0) throw new Error(errors[0].text);
    });
  }
}
