// TypeScript 7: what ts-with adds to its builds, its watcher and its language server.
import { setTimeout } from 'node:timers/promises';
import { LanguageClient, PLAIN_LSP, TS_WITH_LSP } from '../test/support/languageClient';
import { TS7 } from '../test/support/toolchain';
import { bigProject } from './bigProject';
import { cleanBuild, medianOf } from './builds';
import { inTurns, median, report, timeOf } from './measure';
import { rxjs } from './rxjs';

type Subject = () => Promise<number>;

/** Leaves out the first round, which fills the caches. */
async function medians(rounds: number, subjects: Subject[]) {
  return (await inTurns(rounds, subjects)).map((times) => median(times.slice(1)));
}

async function row(label: string, rounds: number, subjects: Subject[], atMost?: number) {
  const [ours, twin] = await medians(rounds, subjects);
  report(label, ours, twin, 'ms', { atMost });
}

export async function nativeBuilds() {
  for (const [name, ours, twin, rounds, targets] of [
    ['rxjs', rxjs(true), rxjs(false), 12, [2.2, 1.25]],
    ['1,000 modules', bigProject(TS7, 1000), bigProject(TS7, 1000, true), 4, []],
  ] as const) {
    const [blocks, none, whole, tsc] = (
      await inTurns(rounds, [
        () => cleanBuild(ours, 'ts-with', ['build']),
        () => cleanBuild(twin, 'ts-with', ['build']),
        // With this flag the public `Program` checks and emits.
        () => cleanBuild(twin, 'ts-with', ['build', '--runExternalCode']),
        () => cleanBuild(twin, 'tsc'),
      ])
    ).map((samples) => medianOf(samples, 'time'));
    report(`ts-with build / tsc: ${name}`, blocks, tsc, 'ms', { atMost: targets[0] });
    report('the same, with no block in the project', none, tsc, 'ms', { atMost: targets[1] });
    report('the same, through the public Program', whole, tsc, 'ms');
  }
}

export async function nativeWatch() {
  const [ours, twin] = [rxjs(true), rxjs(false)];
  const flags = ['-w', '--preserveWatchOutput'];
  with (
    ours.project.start('ts-with', ['build', ...flags]) as one,
    twin.project.start('tsc', flags) as other,
  ) {
    const done = /Found 0 errors. Watching/;
    await Promise.all([one.next(done), other.next(done)]);
    const saving = (edit, watcher) => async () => {
      await setTimeout(600);
      return timeOf(async () => {
        const isFresh = edit();
        do await watcher.next(done);
        while (!isFresh());
      });
    };
    for (const [kind, label] of [
      ['editBody', 'an edit in a function'],
      ['editExport', 'an edit of an export'],
    ]) {
      const subjects = [saving(ours[kind], one), saving(twin[kind], other)];
      await row(`build -w / tsc -w, rxjs: ${label}`, 22, subjects, 3);
    }
  }
}

export async function languageServer() {
  const FILE = 'src/m990.ts';
  const starters = [
    [bigProject(TS7, 1000).project, TS_WITH_LSP] as const,
    [bigProject(TS7, 1000, true).project, PLAIN_LSP] as const,
  ].map(([project, command]) => async () => {
    const client = await new LanguageClient(project, [...command]).start();
    await client.open(FILE);
    const errors = await client.errors(FILE);
    if (errors.length > 0) throw new Error(errors[0]);
    return client;
  });
  const firstDiagnostics = (start) => async () => {
    let client;
    const time = await timeOf(async () => (client = await start()));
    client[Symbol.dispose]();
    await setTimeout(500);
    return time;
  };
  await row('lsp / tsc --lsp: start to first diagnostics', 12, starters.map(firstDiagnostics));

  with (await starters[0]() as ours, await starters[1]() as twin) {
    await setTimeout(3000);
    const completing = (client: LanguageClient, file: string) => {
      const text = client.document(file).getText();
      let count = 0;
      return async () => {
        const typed = `items.${'find'.slice(0, 1 + (count++ % 4))}`;
        await setTimeout(100);
        return timeOf(async () => {
          await client.open(file, text.replace('const parts', `${typed}; $&`));
          const { items } = await client.ask('completion', file, `${typed}¦;`);
          if (!items.some(({ label }) => label === 'find')) throw new Error('No completion');
        });
      };
    };
    for (const [file, kind] of [
      [FILE, 'with'],
      ['src/m991.ts', 'without'],
    ]) {
      const subjects = [ours, twin].map((client) => completing(client, file));
      await row(`lsp / tsc --lsp: keystroke to completion, file ${kind} blocks`, 52, subjects);
    }
  }
}
