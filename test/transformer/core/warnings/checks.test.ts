// The checks themselves. The slow tests show that each tool reports what they find.
import { KINDS } from '../../../../dist/transformer/core/warnings/kinds';
import { read } from '../../../support/docs';
import { EXAMPLE_FILES, EXAMPLES, PAGE } from './examples';
import { compile, edited } from './inProcess';
import { EXPECTED, FIXED, SOURCES } from './mistakes';
import { renamerOf } from './renaming';

const kinds = Object.entries<any>(KINDS);

test('the files of mistakes compile, and get the warnings and the quick fixes that are marked', () => {
  const compiled = compile(SOURCES);
  const warnings = compiled.warnings();
  const found = warnings.map(({ name, line, column, code }) => `${name}:${line}:${column} ${code}`);
  expect(found.sort()).toEqual(EXPECTED);
  for (const name of Object.keys(SOURCES)) {
    const edits = warnings.flatMap((one) => (one.name === name && one.fix?.edits) || []);
    expect(edited(SOURCES[name], edits)).toBe(FIXED[name]);
  }
  // Each says what is wrong, and then what to do.
  for (const { message, fix } of warnings) {
    expect(message).toMatch(/^[A-Z'].*\. [A-Z'].*\.$/);
    if (fix) expect(fix.title).toMatch(/^[A-Z]\w+ \S/);
  }
  expect(compiled.errors()).toEqual([]);

  // After the fixes, only the warnings that had none are left.
  const fixed = compile(FIXED);
  const summary = (all) => all.map(({ name, code }) => `${name} ${code}`);
  expect(fixed.errors()).toEqual([]);
  expect(summary(fixed.warnings())).toEqual(summary(warnings.filter(({ fix }) => !fix)));
});

test('the docs have a wrong example of each warning, which gets it, and a right one, which gets none', () => {
  expect(read(PAGE).match(/(?<=^### ).*/gm)).toEqual(kinds.map(([name]) => name));
  for (const [name, [code]] of kinds) expect(read(PAGE)).toContain(`| ${code} | [\`${name}\`]`);
  expect(EXAMPLES.map((code) => code.split('\n')[0])).toEqual(
    kinds.flatMap(() => ['// Wrong', '// Right']),
  );
  const compiled = compile(EXAMPLE_FILES);
  expect(compiled.errors()).toEqual([]);
  expect(compiled.warnings().map(({ name, kind }) => `${name} ${kind}`)).toEqual(
    kinds.map(([kind], i) => `src/e${10 + 2 * i}.ts ${kind}`),
  );
});

test('a variable that is made from itself many times over is followed once', () => {
  const steps = 'all = [...all, ...all, 1];'.repeat(40);
  const source = `export function f(lock: any) {
    with (lock) { let all: unknown[] = []; ${steps} all.push(fetch('/')); return all; }
  }`;
  const warnings = compile({ 'src/a.ts': source }).warnings();
  expect(warnings.map(({ kind }) => kind)).toEqual(['escaping-promise']);
});

describe('renaming variables changes no warning', () => {
  const sources = { ...SOURCES, ...EXAMPLE_FILES };
  const summary = (compiled) =>
    compiled.warnings().map(({ name, line, kind }) => `${name}:${line} ${kind}`);
  let expected, rename;
  beforeAll(() => {
    [expected, rename] = [summary(compile(sources)), renamerOf(sources)];
  });
  /** Words that a check might be tempted by. */
  const WORDS =
    `assert check expect persist publish publisher save validate verify close end release dispose stop
    pop push remove emit commit rollback pipeline pipe finished finish start map forEach from resolve allSettled raises
    throws rejects transaction timeout attempt signal pool tx enterContext callback call`.split(
      /\s+/,
    );

  test.each([
    ['to names without a meaning', (index) => `v${index}`],
    // A file has more variables than there are words, so the later ones get a number too.
    ...[1, 17].map((seed): [string, (index: number) => string] => [
      `to words with a meaning (${seed})`,
      (index) =>
        WORDS[(index * 11 + seed) % WORDS.length] + (Math.floor(index / WORDS.length) || ''),
    ]),
  ])('%s', (_how, nameFor) => {
    const renamed = rename(nameFor);
    for (const name of Object.keys(sources)) expect(renamed[name]).not.toBe(sources[name]);
    const compiled = compile(renamed);
    expect(compiled.errors()).toEqual([]);
    expect(summary(compiled)).toEqual(expected);
  });
});
