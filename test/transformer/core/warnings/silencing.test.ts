// Which files are asked about, and which of their warnings are told.
import ts from 'typescript';
import { Expansion } from '../../../../dist/transformer/core/expansion/Expansion';
import { findWarnings, mayHaveWarnings } from '../../../../dist/transformer/core/warnings';
import { answerLater } from '../../../../dist/transformer/core/warnings/compiler';
import { hasErrors, NAMES } from '../../../../dist/transformer/core/warnings/kinds';
import { open } from '../mapping/service';

const all = (level: string) => Object.fromEntries(NAMES.map((name) => [name, level]));
const ONE_ON = { ...all('off'), 'empty-body': 'warn' };

function isAsked(text: string, levels = ONE_ON, isNative = false, fileName = 'a.ts') {
  const expansion = Expansion.of(text, fileName, { shape: 'branchless' });
  return mayHaveWarnings({ fileName, text, expansion }, levels, isNative);
}

test.each([
  ['with (m) {}', true],
  ['with (m) { const a = ; }', false],
  ['with () {}', false],
  ['class A { __aexit__() {} }', true],
  ['a.__enter__()', true],
  ['contextmanager(f)', true],
  ["import 'ts-with';", true],
  ['import "ts-with/node";', true],
  ["import 'ts-with/operators';", false],
  ['// @ts-nocheck\nwith (m) {}', false],
  ['// @ts-nocheck\ncontextmanager(f)', false],
  ['with (m) {}\n// @ts-nocheck', true],
])('the checker is asked about %j: %p', (text, expected) => {
  expect([isAsked(text), isAsked(text, ONE_ON, true)]).toEqual([expected, expected]);
  expect([isAsked(text, all('off')), isAsked(text, ONE_ON, false, 'a.js')]).toEqual([false, false]);
});

test('only TypeScript 7 obeys a pragma that a comma follows', () => {
  const text = '// @ts-nocheck, for now\nwith (m) {}';
  expect([isAsked(text), isAsked(text, ONE_ON, true)]).toEqual([true, false]);
});

/** Asked in the language server's way, which waits for each answer. */
async function told(source: string, levels = all('warn')) {
  const { service, path, expansion } = open(source);
  const program = service.getProgram()!;
  const compiler = { checker: program.getTypeChecker(), enums: ts, expansionOf: () => expansion };
  const [warnings] = await answerLater(
    findWarnings([program.getSourceFile(path)], compiler, levels),
  );
  return warnings.map(({ kind, isError }) => kind + (isError ? '!' : ''));
}

const MISTAKE = 'with (lock); { use(); }';

test.each([
  [`${MISTAKE} // ts-with-ignore`, true],
  [`${MISTAKE} /*ts-with-ignore: why */`, true],
  [`  //ts-with-ignore\n${MISTAKE}`, true],
  [`/* ts-with-ignore */\n${MISTAKE}`, true],
  [`use(); // ts-with-ignore\n${MISTAKE}`, false],
  [`// ts-with-ignore\n\n${MISTAKE}`, false],
  [`${MISTAKE}\n// ts-with-ignore`, false],
  [`${MISTAKE} // ts-with-ignored`, false],
])('the comment in %j silences it: %p', async (source, isSilent) => {
  expect(await told(source)).toEqual(isSilent ? [] : ['empty-body']);
});

test('each warning has its own level, and they come in the order of the text', async () => {
  const source = `${MISTAKE} make(); function f() { with (lock) return promised; }`;
  const levels = { ...all('warn'), 'return-await': 'error', 'never-entered': 'off' };
  expect(await told(source)).toEqual(['empty-body', 'never-entered', 'return-await']);
  expect(await told(source, levels)).toEqual(['empty-body', 'return-await!']);
  expect([levels, ONE_ON].map(hasErrors)).toEqual([true, false]);
});
