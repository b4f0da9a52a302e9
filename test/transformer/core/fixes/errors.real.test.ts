// The quick fixes for errors, through each editor.
import { LanguageClient, TS_WITH_LSP } from '../../../support/languageClient';
import { Project } from '../../../support/project';
import { TS5, TS6, TS7 } from '../../../support/toolchain';
import { Editor } from '../../../support/tsserver';
import { GLOBALS } from '../mapping/service';
import { fixedByLanguageServer, fixedByTsserver } from '../warnings/fixing';
import { after, before } from '../warnings/mistakes';
import { configWith } from '../warnings/warningCases';
import { FIXABLE, NOT_FIXABLE } from './cases';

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
