// What ts-with adds to a build of 1,000 files, a tenth of which have blocks.
import { existsSync, readFileSync, rmSync } from 'node:fs';
import { TS5 } from '../test/support/toolchain';
import { bigProject } from './bigProject';
import { inTurns, median, report, timeOf } from './measure';

const SIZE = 1000;

/** Makes a Node process print its peak memory, in kilobytes, as it exits. */
const PEAK = {
  NODE_OPTIONS: `--import "data:text/javascript,process.on('exit',()=>console.log(process.resourceUsage().maxRSS))"`,
};

export async function cleanBuild({ project }, command: string, args: string[] = [], env = {}) {
  rmSync(project.path('dist'), { recursive: true, force: true });
  let output = '';
  const time = await timeOf(() => (output = project.succeed(command, args, { env })));
  if (!project.has('dist')) throw new Error(`${command} emitted nothing`);
  return { time, megabytes: Number(output) / 1024 };
}

/** Leaves out the first round, which fills the caches of ts-patch and of the file system. */
export const medianOf = (samples, key) => median(samples.slice(1).map((sample) => sample[key]));

export async function builds() {
  const [ours, twin] = [bigProject(TS5, SIZE), bigProject(TS5, SIZE, true)];
  const [a, b] = await inTurns(
    4,
    [ours, twin].map((subject) => () => cleanBuild(subject, 'tspc', [], PEAK)),
  );
  report('tspc, clean build / by hand: time', medianOf(a, 'time'), medianOf(b, 'time'), 'ms', {
    atMost: 1.1,
  });
  report(
    'tspc, clean build / by hand: peak memory',
    medianOf(a, 'megabytes'),
    medianOf(b, 'megabytes'),
    'MB',
    { atMost: 1.15 },
  );
}

export async function watchBuilds() {
  const [ours, twin] = [bigProject(TS5, SIZE), bigProject(TS5, SIZE, true)];
  const [sessions] = await inTurns(5, [() => watchSession(ours, twin)]);
  const rows = [
    ['tspc -w, one-file rebuild / by hand: from the save', 'time', 'ms', 1.1],
    ['the same, from when the watcher stops waiting', 'compiling', 'ms', undefined],
    ['tspc -w / by hand: peak memory', 'megabytes', 'MB', undefined],
  ] as const;
  for (const [label, key, unit, atMost] of rows) {
    const [c, d] = [0, 1].map((side) => median(sessions.map((sides) => sides[side][key])));
    if (c && d) report(label, c, d, unit, { atMost });
  }
}

/**
 * One is too few: a watcher's peak moves by a fifth with when the collector happens to run. In some runs V8
 * puts over 100 MB of the first build's garbage in its old generation, which it does not do under
 * `--no-allocation-site-pretenuring`.
 */
async function watchSession(ours, twin) {
  const flags = ['-w', '--preserveWatchOutput'];
  with (ours.project.start('tspc', flags) as one, twin.project.start('tspc', flags) as other) {
    const done = /Found 0 errors. Watching/;
    await Promise.all([one.next(done), other.next(done)]);
    const rebuild = (subject, watcher) => async () => {
      subject.edit();
      // The watcher waits a fixed time for more changes before it begins.
      const waiting = await timeOf(() => watcher.next(/File change detected/));
      const compiling = await timeOf(() => watcher.next(done));
      return { compiling, time: waiting + compiling };
    };
    const samples = await inTurns(20, [rebuild(ours, one), rebuild(twin, other)]);
    return [one, other].map(({ child }, side) => ({
      time: medianOf(samples[side], 'time'),
      compiling: medianOf(samples[side], 'compiling'),
      megabytes: peakMemoryOf(child.pid) || 0,
    }));
  }
}

/** In megabytes, where there is a `/proc`. */
function peakMemoryOf(pid) {
  const status = `/proc/${pid}/status`;
  return (
    existsSync(status) && Number(/VmHWM:\s*(\d+)/.exec(readFileSync(status, 'utf8'))![1]) / 1024
  );
}
