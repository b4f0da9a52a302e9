// Whatever has happened to a workspace, `run` does what it would do after `tsc -b`.
import { once } from 'node:events';
import { utimesSync } from 'node:fs';
import { isDeepStrictEqual } from 'node:util';
import { chooser } from '../../support/random';
import { nodeBinary, TS5, TS6, TS7 } from '../../support/toolchain';
import { generatedWorkspace, PACKAGES, PARTS, type Name } from './generatedWorkspace';
import { Twins } from './Twins';

const FIRST = Number(process.env.RUN_SEED ?? 0);
const HISTORIES = Number(process.env.RUN_HISTORIES ?? 1);
const STEPS = Number(process.env.RUN_STEPS ?? 2);

const [SOURCE, OUTPUT] = ['app/src/index.ts', 'app/dist/index.js'];
const LONG_AGO = new Date('2001-01-01');

describe.each([
  ['5.9', 20, TS5],
  ['6', 22, TS6],
  ['7', 24, TS7],
] as const)('TypeScript %s on Node %i', (_version, major, tools) => {
  const seeds = Array.from({ length: HISTORIES }, (_, i) => major * 1000 + FIRST + i);

  test.each(seeds)('history %i', async (seed) => {
    const pick = chooser(seed + 500);
    const workspace = generatedWorkspace(seed, major > 20);
    const states = [Object.fromEntries(PARTS.map((part, i) => [part, i]))];
    const twins = new Twins(tools, workspace.files(states[0]), { node: nodeBinary(major) });
    for (const name of PACKAGES) twins.link(`@my/${name}`, name);
    const built = new Set<Name>();

    /** Writes only the files that differ, and gives their names. */
    const moveTo = (state: (typeof states)[0]) => {
      const old = workspace.files(states.at(-1)!);
      const changed = Object.entries(workspace.files(state)).filter(
        ([name, content]) => !isDeepStrictEqual(content, old[name]),
      );
      states.push(state);
      twins.write(Object.fromEntries(changed));
      return changed.map(([name]) => name);
    };
    const edited = (...parts: string[]) => ({
      ...states.at(-1)!,
      ...Object.fromEntries(parts.map((part) => [part, states.at(-1)![part] + 1])),
    });
    const changes = {
      edit: () => moveTo(edited(pick(...PARTS))),
      'build, then edit'() {
        // Otherwise the last comparison has built them all.
        if (built.size > 0) twins.build(...PACKAGES.map(workspace.configOf));
        twins.shareOutput(...PACKAGES);
        for (const name of PACKAGES) built.add(name);
        moveTo(edited(pick('base', 'lib'), pick(...PARTS)));
      },
      'remove the output'() {
        twins.removeOutput(...PACKAGES);
        built.clear();
      },
      'bring files back with old dates'() {
        const state = states.length > 1 ? pick(...states.slice(0, -1)) : edited(...PARTS);
        for (const name of moveTo(state)) utimesSync(twins.project.path(name), LONG_AGO, LONG_AGO);
      },
    };

    const compare = async (step: number) => {
      // A package that is built, and that no project references, is left as it is.
      const due = PACKAGES.filter((name) => name === 'app' || !built.has(name));
      twins.build(...due.map(workspace.configOf));
      const rival = pick(true, false) && twins.project.start('ts-with', ['run', SOURCE]);
      const end = rival && once(rival.child, 'close');
      const printed = twins.expectAlike(SOURCE, OUTPUT, step);
      expect(printed).toMatch(/left app\n$/);
      if (!rival) return;
      await end;
      expect(await rival.next(/left app\n/)).toBe(printed);
    };

    await compare(0);
    for (let step = 1; step <= STEPS; step++) {
      const name = step === 1 ? 'build, then edit' : pick('edit', ...Object.keys(changes));
      changes[name]();
      await compare(step).catch((error) => {
        error.message = `After step ${step}, '${name}':\n${error.message}`;
        throw error;
      });
    }
  });
});
