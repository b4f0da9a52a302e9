// The quick fixes for errors. `⟦old→new⟧` is what one changes; a case without that has none.
import { LanguageClient, TS_WITH_LSP } from '../../../support/languageClient';
import { Project } from '../../../support/project';
import { TS5, TS6, TS7 } from '../../../support/toolchain';
import { Editor } from '../../../support/tsserver';
import { fixedByLanguageServer, fixedByTsserver } from '../warnings/fixing';
import { after, before } from '../warnings/mistakes';
import { configWith } from '../warnings/warningCases';

const GLOBALS = `declare class Guard { __enter__(): void; __exit__(): void }
declare const lock: Guard, maybe: Guard | undefined, promised: Promise<Guard>, make: () => Guard;
declare const later: { __aenter__(): Promise<void>; __aexit__(): Promise<void> };`;

const FIXABLE = [
  'export ⟦→async ⟧function f() { async with (later) {} }',
  'export default ⟦→async ⟧function f(): ⟦→Promise<⟧number⟦→>⟧ { async with (later) return 1; }',
  'export class A { public static /* c */ ⟦→async ⟧f<T>(_: T) { with (lock) { async with (later) {} } } }',
  'export const f = ⟦→async ⟧<T,>(_: T): Promise<void> => { async with (later) {} };',
  'export async function f() { [1].map(⟦→async ⟧n => { async with (later) return n; }); }',
  'export async function f() { ⟦await→async⟧ with (later) {} }',
  'export const o = { ⟦→async ⟧f() { ⟦await→async⟧ with (later) {} } };',
  'export async function f() { ⟦→async ⟧with (lock, later) {} }',
  'export ⟦→async ⟧function f() { ⟦→async ⟧with (later) {} }',
  'export async function f() { with (⟦→await ⟧promised as _) {} }',
  'export ⟦→async ⟧function f(n: number) { with (⟦→await (⟧n ? promised : promised⟦→)⟧) {} }',
  'export function f() { with (make⟦→()⟧) {} }',
  'export function f() { with (⟦→(⟧() => lock⟦→)()⟧) {} }',
  'export function f() { with (⟦→new ⟧Guard⟦→()⟧) {} }',
  `⟦→import { nullcontext } from 'ts-with';\n⟧export function f() { with (maybe⟦→ ?? nullcontext()⟧) {} }`,
  `⟦→import { nullcontext } from "ts-with"\r\n⟧import "ts-with/node"\r\nwith (maybe⟦→ ?? nullcontext()⟧) {}`,
  `import { ⟦→nullcontext, ⟧suppress } from 'ts-with'; with (suppress(), ⟦→(⟧maybe || maybe⟦→) ?? nullcontext()⟧) {}`,
  `import { nullcontext as none } from 'ts-with'; with (maybe⟦→ ?? none()⟧) {}`,
  `import * as w from 'ts-with'; with (maybe⟦→ ?? w.nullcontext()⟧) {}`,
];

const NOT_FIXABLE = [
  'export class A { constructor() { async with (later) {} } }',
  'export class A { static { with (promised) {} } }',
  'export function* f() { async with (later) yield; }',
  'export function f() { with (42) {} }',
  'export function f(nullcontext: 1) { with (maybe) {} }',
  'function script() { with (maybe) {} }',
];

const filesOf = (cases: string[], text) =>
  Object.fromEntries(cases.map((marked, i) => [`src/case${i}.mts`, text(marked)]));
const CASES = [...FIXABLE, ...NOT_FIXABLE];
const NAMES = Object.keys(filesOf(CASES, before));
const create = (tools, files = filesOf(CASES, before)) =>
  new Project(tools, {
    'tsconfig.json': configWith({}, { types: ['node'] }),
    'src/globals.d.ts': GLOBALS,
    ...files,
  });

function expectFixed([shown, fixed]: any[]) {
  expect(fixed).toEqual(filesOf(CASES, after));
  expect(shown.map((one) => one.split(':')[0]).sort()).toEqual(NAMES.toSorted());
}

test.each([TS5, TS6])('the editor on $typescript makes each', async (tools) => {
  with (new Editor(create(tools)) as editor) expectFixed(await fixedByTsserver(editor, NAMES));
});

test('the language server makes each', async () => {
  with (await new LanguageClient(create(TS7), TS_WITH_LSP).start() as client)
    expectFixed(await fixedByLanguageServer(client, NAMES));
});

test('the fixed code compiles', () => {
  expect(create(TS7, filesOf(FIXABLE, after)).succeed('ts-with', ['check'])).toBe('');
});
