// One table of cases, for the tsserver plugin behind a real language server and for `ts-with lsp`.
import { TextDocument } from 'vscode-languageserver-textdocument';
import { eventually } from '../../support/eventually';
import { MANAGERS, PROGRAM } from '../../support/fixtures';
import { LanguageClient, TS_WITH_LSP } from '../../support/languageClient';
import { PLUGIN, Project, tsconfig } from '../../support/project';
import { TS6, TS7 } from '../../support/toolchain';

const IMPORT = `import { manager } from './managers.js';\n`;
const [MAIN, PLAIN, LIB] = ['src/main.ts', 'src/plain.ts', 'src/library.ts'];

/** One-line blocks, so that every column is shifted in the expansion. */
const LIBRARY = `${IMPORT}/* 🎉é */ with (manager('top')) { } export function greet(who: string) { with (manager(who) as m) < return m.name > }
with (manager('top')) { } export interface Shape { area: number }
with (manager('top')) { } export class Square implements Shape { area = 1 }
export const twice = () => { with (manager('t')) return greet('a') + greet('b'); };
`;

const FILES: Record<string, any> = {
  'tsconfig.json': tsconfig({ jsx: 'preserve', plugins: [{ name: 'ts-with', ...PLUGIN }] }),
  'src/managers.ts': MANAGERS,
  [LIB]: LIBRARY,
  [PLAIN]: `import { greet, Square, type Shape } from './library.js';
export const shape: Shape = new Square();
export const words = [greet('x')];
`,
  [MAIN]: PROGRAM,
};

const CLASSIC = { ...TS6, 'typescript-language-server': '5.1.3' };

describe.each([
  ['the plugin', CLASSIC, ['typescript-language-server/lib/cli.mjs', '--stdio'], false],
  ['ts-with lsp', TS7, TS_WITH_LSP, true],
  ['ts-with lsp, for an editor that waits for diagnostics', TS7, TS_WITH_LSP, false],
])('%s', (_name, tools, command, pulls) => {
  let client: LanguageClient;
  beforeAll(async () => {
    const project = new Project(tools, FILES);
    project.link(tools, 'typescript');
    client = await new LanguageClient(project, command, pulls).start();
    client.onAnswer = (answer) => expect(JSON.stringify(answer)).not.toMatch(/_with\d*_/);
    await client.open(PLAIN, `${FILES[PLAIN]}nope;`);
    await errorsAre(['2304 nope'], PLAIN);
    await client.open(PLAIN, FILES[PLAIN]);
  });
  afterAll(() => client[Symbol.dispose]());

  const type = (text: string) => client.open(MAIN, text);
  const ask = (method: string, marked = '', more = {}) => client.ask(method, MAIN, marked, more);
  const errorsAre = (expected: unknown[], name = MAIN) =>
    eventually(async () => expect(await client.errors(name)).toEqual(expected));
  const slice = (range, name = MAIN) => client.document(name).getText(range);
  const edited = (edits) => TextDocument.applyEdits(client.document(MAIN), edits ?? []);
  /** A location in any file, as `file:line text`. */
  const show = ({ uri, range }) =>
    `${client.nameOf(uri).slice(4)}:${range.start.line + 1} ${slice(range, client.nameOf(uri))}`;
  const completions = async (marked: string) => (await ask('completion', marked))?.items ?? [];
  const labels = async (marked: string) => (await completions(marked)).map(({ label }) => label);
  const hover = async (marked: string, name = MAIN) =>
    JSON.stringify((await client.ask('hover', name, marked)).contents);
  async function fixed(marked: string, code: number, title: RegExp) {
    const diagnostics = await eventually(async () => {
      const found = (await client.diagnostics(MAIN)).filter((one) => one.code === code);
      expect(found.map(({ range }) => `¦${slice(range)}¦`)).toEqual([marked]);
      return found;
    });
    const actions = await ask('codeAction', marked, { context: { diagnostics } });
    return client.preview(actions.find((one) => title.test(one.title)).edit)[MAIN];
  }

  test('reports errors of each kind in our words, and none on sound code', async () => {
    await type(`${IMPORT}/* 🎉 */ with (manager(1) as a, 42 as b) <\r\n a.nope; const c = ; > b;`);
    await errorsAre(['1109 ;', '2304 b', '2339 nope', '2345 1', '343020 42']);
    expect((await client.diagnostics(MAIN)).find(({ code }) => code === 343020).message).toMatch(
      /^Type '\w+' is not a context manager/,
    );
    await type(PROGRAM);
    await errorsAre([]);
  });

  test('warns of a returned promise, and offers the await', async () => {
    const text = `${IMPORT}export async function f() {\n  with (manager('m')) return Promise.race([1]);\n}\n`;
    await type(text);
    expect(await fixed('¦Promise.race([1])¦', 343040, /await/)).toBe(
      text.replace('return', 'return await'),
    );
    expect(await client.diagnostics(MAIN)).toMatchObject([{ severity: 2 }]);
  });

  test('places related information in a file that is not open', async () => {
    await type(`import { greet } from './library.js';\ngreet();`);
    await errorsAre(['2554 greet']);
    const [{ relatedInformation }] = await client.diagnostics(MAIN);
    expect(show(relatedInformation[0].location)).toBe('library.ts:2 who: string');
  });

  test.each([
    ['with (', 343003],
    ["with (manager('m') as ) {}", 343004],
    ["with (manager('m') as m) <\n    m.name", 343001],
    ["with (manager('m') as m) {\n    m.name", 343002],
  ])('gives one error for the half-typed %j, and checks the rest', async (block, code) => {
    await type(
      `${IMPORT}export function f() {\n  ${block}\n}\nwith (manager('n') as n) { n.nope }`,
    );
    await errorsAre(['2339 nope', expect.stringMatching(`^${code} `)]);
    expect(await hover('{ ¦n.nope')).toContain('const n: Named');
  });

  test('hovers', async () => {
    await type(`${IMPORT}with (manager('m') as held) < held >`);
    expect(await hover('as ¦held')).toContain('const held: Named');
    expect(slice((await ask('hover', '< ¦held')).range)).toBe('held');
    expect(await hover('¦words', PLAIN)).toContain('const words: string[]');
  });

  test('completes in a head, in a body and in a half-typed block', async () => {
    await type(`${IMPORT}with (manager('m') as held, ) <\n  held.\n>`);
    expect(await labels('held.¦')).toEqual(['name']);
    expect(await labels('held, ¦')).toEqual(expect.arrayContaining(['held', 'manager']));
    await type(`const pool = { open() {} };\nexport function f() {\n  with (pool.\n}\n`);
    expect(await labels('pool.¦')).toEqual(['open']);
  });

  test('imports what it completes', async () => {
    const text = `${IMPORT}with (manager('m')) < gree >`;
    await type(text);
    const item = (await completions('gree¦')).find(({ label }) => label === 'greet');
    const { additionalTextEdits } = await client.request('completionItem/resolve', item);
    expect(
      edited(additionalTextEdits).replace(/import { greet } from '.*library.*\n/, '+'),
    ).toMatch(
      new RegExp(String.raw`^(\+import.*\n|import.*\n\+)with \(manager\('m'\)\) < gree >$`),
    );
  });

  test("helps with the user's calls, and not with a helper's", async () => {
    await type(`${IMPORT}with (manager('head') as m) { m.name.slice(1, 2) }`);
    const { signatures, activeParameter = signatures[0].activeParameter } = await ask(
      'signatureHelp',
      '1, ¦2',
    );
    expect([signatures[0].label, activeParameter]).toEqual([expect.stringMatching(/^slice/), 1]);
    expect((await ask('signatureHelp', "(¦'head")).signatures[0].label).toMatch(/^manager\(name/);
    expect((await ask('signatureHelp', 'with (¦')) ?? null).toBeNull();
  });

  test('goes to definitions, types and implementations', async () => {
    await type(`${IMPORT}with (manager('m') as held) < held >`);
    const places = async (method, marked, name = MAIN) =>
      (await client.ask(method, name, marked)).map(show);
    expect(await places('definition', '< ¦held')).toEqual(['main.ts:2 held']);
    expect(await places('typeDefinition', '< ¦held')).toEqual(['managers.ts:2 Named']);
    expect(await places('definition', '[¦greet', PLAIN)).toEqual(['library.ts:2 greet']);
    expect(await places('implementation', ': ¦Shape', PLAIN)).toContain('library.ts:4 Square');
  });

  test('finds references and calls', async () => {
    const context = { includeDeclaration: true };
    expect(
      (await client.ask('references', PLAIN, '[¦greet', { context })).map(show).sort(),
    ).toEqual([
      'library.ts:2 greet',
      'library.ts:5 greet',
      'library.ts:5 greet',
      'plain.ts:1 greet',
      'plain.ts:3 greet',
    ]);
    const [item] = await client.ask('prepareCallHierarchy', PLAIN, '[¦greet');
    const incoming = await client.request('callHierarchy/incomingCalls', { item });
    expect(
      incoming.flatMap(({ from, fromRanges }) =>
        fromRanges.map((range) => show({ ...from, range })),
      ),
    ).toEqual(['library.ts:5 greet', 'library.ts:5 greet', 'plain.ts:3 greet']);
  });

  test('renames, in files that are not open too', async () => {
    const rename = async (marked, name) =>
      client.preview(await client.ask('rename', name, marked, { newName: 'renamed' }));
    await type(`${IMPORT}with (manager('m') as { name }) < name.length >`);
    expect((await rename('< ¦name', MAIN))[MAIN]).toBe(
      `${IMPORT}with (manager('m') as { name: renamed }) < renamed.length >`,
    );
    with ({ __enter__() {}, __exit__: () => void client.close('src/managers.ts') }) {
      await client.open('src/managers.ts');
      const files = await rename('function ¦manager', 'src/managers.ts');
      expect(files[LIB]).toBe(LIBRARY.replace(/\bmanager\b/g, 'renamed'));
    }
  });

  test('outlines a file', async () => {
    await type(
      `${IMPORT}with (manager('m') as held) < function nested() {} >\nexport class After {}`,
    );
    const symbols = (await ask('documentSymbol')).filter(({ name }) => name !== 'manager');
    expect(symbols.map(({ selectionRange }) => slice(selectionRange)).sort()).toEqual([
      'After',
      'held',
      'nested',
    ]);
  });

  test('fixes a missing import', async () => {
    await type(`with (manager('m') as held) < held >\n`);
    expect(await fixed('¦manager¦', 2304, /import/)).toMatch(
      /^import { manager } from '.\/managers(.js)?';?\n+with \(manager\('m'\) as held\) < held >\n$/,
    );
  });

  test('organizes imports, and keeps one that only a block uses', async () => {
    const block = `with (manager('m') as m) < m >\n`;
    await type(`import { manager, asyncManager } from './managers.js';\n${block}`);
    await errorsAre([]);
    const context = {
      diagnostics: [],
      only: ['source.removeUnusedImports', 'source.removeUnusedImports.ts'],
    };
    const [action] = await ask('codeAction', '', { context });
    expect(client.preview(action.edit)[MAIN]).toBe(IMPORT + block);
  });

  describe.each([
    ['a target that is not one', `with (null as ? manager('m')) {}`],
    ['a missing comma', `with (null as a manager('m')) {}`],
    ['a `with` alone', `with\nconst made = manager('m');`],
  ])('with %s', (_what, block) => {
    const REASON = /A with-block cannot be read.*main\.ts:\d/;
    beforeEach(() => type(`${IMPORT}${block}\n`));
    afterAll(() => type(PROGRAM));

    test('declines to remove unused imports', async () => {
      const context = { diagnostics: [], only: ['source.removeUnusedImports'] };
      await expect(ask('codeAction', '', { context })).rejects.toThrow(REASON);
    });

    test('declines a rename that starts in another file', async () => {
      const more = { newName: 'renamed' };
      const renaming = client.ask('rename', PLAIN, 'const ¦words', more);
      // typescript-language-server does not pass the reason on.
      if (command === TS_WITH_LSP) await expect(renaming).rejects.toThrow(REASON);
      else expect(await renaming).toBeNull();
    });
  });

  const TIDY = `export async function f() {
  with (a() as x, b() as { y = 1 }) <
    if (x > y) g();
    async with (c() as z) {
      g();
    }
  >
}
`;

  test('formats blocks, unless that would break one', async () => {
    const format = async () =>
      edited(await ask('formatting', '', { options: { tabSize: 2, insertSpaces: true } }));
    await type(TIDY.replace(/^ +/gm, '').replace('with (a() as x, b', 'with(a()  as x,b'));
    expect(await format()).toBe(TIDY);
    for (const text of ['with (a) <\ng( );\nh( );\n', 'with (a) <\n  ok = a < b\n>\n']) {
      await type(text);
      expect(await format()).toBe(text);
    }
  });

  test('folds', async () => {
    await type(TIDY);
    const folds = (await ask('foldingRange')).filter(
      ({ startLine, endLine }) => endLine > startLine,
    );
    expect(folds.map(({ startLine }) => startLine)).toEqual([0, 1, 3]);
  });

  test('colours names, and hints at types and parameters', async () => {
    await type(`${IMPORT}with (manager('m') as m) < m.name >`);
    const { data } = await ask('semanticTokens/full');
    const words: string[] = [];
    for (let [i, line, character] = [0, 0, 0]; i < data.length; i += 5) {
      [line, character] = [line + data[i], data[i + 1] + (data[i] ? 0 : character)];
      const end = { line, character: character + data[i + 2] };
      if (line === 1) words.push(slice({ start: { line, character }, end }));
    }
    expect(words).toEqual(['manager', 'm', 'm', 'name']);

    const hints = (await ask('inlayHint')).map(({ position, label }) => ({
      range: { start: position, end: position },
      newText: `«${label.map?.(({ value }) => value).join('') ?? label}»`,
    }));
    expect(edited(hints)).toBe(`${IMPORT}with (manager(«name:»'m') as m«: Named») < m.name >`);
  });

  test('follows files that are not open, as they come, change and lose their blocks', async () => {
    await type(`import { late } from './new/late.js';\nexport const count: number = late();\n`);
    await errorsAre(["2307 './new/late.js'"]);
    const late = (body) => ({
      'src/new/late.ts': `import { manager } from '../managers.js';\nexport function late() { ${body} }`,
    });
    for (const [body, errors] of [
      [`with (manager('m') as m) < return m.name >`, ['2322 count']],
      [`with (manager('m') as m) < return m.name.length >`, []],
      [`return manager.name;`, ['2322 count']],
    ] as const) {
      client.project.write(late(body));
      await errorsAre([...errors]);
    }
  });
});
