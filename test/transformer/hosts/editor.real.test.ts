import { originalPositionFor, TraceMap } from '@jridgewell/trace-mapping';
import { MANAGERS, PROGRAM } from '../../support/fixtures';
import { PLUGIN, Project, tsconfig } from '../../support/project';
import { TS5, TS5_OLDEST, TS6 } from '../../support/toolchain';
import { Editor } from '../../support/tsserver';

const OPTIONS = {
  types: [],
  lib: ['es2022'],
  jsx: 'preserve',
  plugins: [{ name: 'ts-with', ...PLUGIN }],
};
const CONSOLE = 'declare const console: { log(...values: unknown[]): void };\n';
const IMPORT = `import { manager } from './managers.js';\n`;
const MAIN = 'src/main.ts';

/** One-line blocks, so that every column is shifted in the expansion. */
const LIBRARY = `${IMPORT}
with (manager('top')) { } export function greet(who: string) { with (manager(who) as m) < return m.name > }
with (manager('top')) { } export interface Shape { area: number }
with (manager('top')) { } export class Square implements Shape { area = 1 }
/** Calls {@link greet}. */
export const twice = () => { with (manager('t')) return greet('a') + greet('b'); };
`;

const FILES = {
  'tsconfig.json': tsconfig({ ...OPTIONS, sourceMap: true, moduleDetection: 'legacy' }),
  'src/globals.d.ts': CONSOLE,
  'src/managers.ts': MANAGERS,
  'src/library.ts': LIBRARY,
  'src/script.ts': `with ({ __enter__() {}, __exit__() {} }) { var fromScript = 1; }\n`,
  'src/plain.ts': `import { greet, twice, Square, type Shape } from './library.js';
export const shape: Shape = new Square();
export const words = [greet('x'), twice()];
`,
  [MAIN]: PROGRAM,
  'src/view.tsx': '',
};

function start(project: Project, server?: string) {
  const editor = new Editor(project, server);
  editor.onResponse = (body) => expect(JSON.stringify(body) ?? '').not.toMatch(/_with\d*_/);
  return editor;
}

describe.each([
  ['TypeScript 5.4', TS5_OLDEST],
  ['TypeScript 5.9', TS5],
  ['TypeScript 6', TS6],
])('%s', (_name, tools) => {
  let editor: Editor;
  let file: string;
  beforeAll(async () => {
    editor = start(new Project(tools, FILES));
    file = editor.project.path(MAIN);
    await editor.request('configure', {
      formatOptions: { indentSize: 2, tabSize: 2, newLineCharacter: '\n' },
      preferences: {
        includeCompletionsForModuleExports: true,
        includeCompletionsWithInsertText: true,
        providePrefixAndSuffixTextForRename: true,
        allowTextChangesInNewFiles: true,
        displayPartsForJSDoc: true,
        quotePreference: 'single',
        includeInlayParameterNameHints: 'all',
        includeInlayVariableTypeHints: true,
        interactiveInlayHints: true,
      },
    });
    await editor.open('src/plain.ts');
  });
  afterAll(() => editor[Symbol.dispose]());

  const type = (text: string) => editor.open(MAIN, text);
  const ask = (command: string, marked: string, more = {}, name = MAIN) =>
    editor.request(command, { ...editor.at(name, marked), ...more });
  /** A location in any file, as `file:line text`. */
  const show = (span, path = span.file) =>
    `${editor.nameOf(path).slice(4)}:${span.start.line} ${editor.slice(editor.nameOf(path), span)}`;
  const completions = async (marked: string, name = MAIN) =>
    (await ask('completionInfo', marked, {}, name))?.entries.map((entry) => entry.name) ?? [];
  const fixes = (marked: string, code: number) =>
    ask('getCodeFixes', marked, { errorCodes: [code] });
  const offered = async (marked: string) =>
    (await ask('getApplicableRefactors', marked, { includeInteractiveActions: true })).flatMap(
      ({ name, actions }) => actions.map((action) => `${name}/${action.name}`),
    );
  const refactor = (marked: string, name: string, action: string) =>
    ask('getEditsForRefactor', marked, { refactor: name, action });
  async function rename(marked: string, name: string) {
    const { locs } = await ask('rename', marked, {}, name);
    const change = (loc) => ({
      ...loc,
      newText: `${loc.prefixText ?? ''}renamed${loc.suffixText ?? ''}`,
    });
    return editor.preview(
      locs.map((group) => ({ fileName: group.file, textChanges: group.locs.map(change) })),
    );
  }

  describe('diagnostics', () => {
    test('reports nothing on sound code, whether or not its imports are open', async () => {
      await type(PROGRAM);
      for (const name of [MAIN, 'src/plain.ts', 'src/library.ts', 'src/script.ts']) {
        expect(await editor.errors(name)).toEqual([]);
        expect(await editor.diagnostics(name, 'suggestion')).toEqual([]);
      }
      expect((await ask('quickinfo', '¦words', {}, 'src/plain.ts')).displayString).toBe(
        'const words: string[]',
      );
    });

    test('underlines real errors of each kind', async () => {
      await type(`${IMPORT}with (manager(1) as a, 42 as b) < a.nope; const c = ; > with_mgr; b;
        with (manager('m') as unused) { with_value }`);
      expect(await editor.errors(MAIN)).toEqual([
        '1109 ;',
        '2345 1',
        '343020 42',
        '2339 nope',
        '2304 with_mgr',
        '2304 b',
        '2304 with_value',
      ]);
      await type(`${IMPORT}with (manager('m') as unused) { const idle = 1; }`);
      const suggestions = await editor.diagnostics(MAIN, 'suggestion');
      expect(suggestions.map((one) => editor.slice(MAIN, one))).toEqual(['unused', 'idle']);
    });

    test('places related information, in a file with blocks and from one without', async () => {
      await type(`import { greet } from './library.js';\ngreet();`);
      const [{ relatedInformation }] = await editor.diagnostics(MAIN, 'semantic');
      expect(show(relatedInformation[0].span)).toBe('library.ts:3 who: string');
    });

    test('follows a file as it gains and loses its first block', async () => {
      const plain = `${IMPORT}manager('m').nope;\n`;
      for (const text of [
        plain,
        `${plain}with (manager('m') as m) < m.name >`,
        plain,
        `with (manager('m')) {}${plain}`,
      ]) {
        await type(text);
        expect(await editor.errors(MAIN)).toEqual(['2339 nope']);
      }
    });

    test.each([
      ['with (', 343003],
      ['with ()', 343003],
      ["with (manager('m')", 343006],
      ["with (manager('m') as ) {}", 343004],
      ["with (manager('m') as m)", 343007],
      ["with (manager('m') as m) <\n    m.name", 343001],
      ["with (manager('m') as m) {\n    m.name", 343002],
      ["async with (manager('m') as m) { m.name }", 343009],
    ])('gives one error for the half-typed %j, and checks the rest', async (block, code) => {
      await type(
        `${IMPORT}export function f() {\n  ${block}\n}\nwith (manager('n') as n) { n.nope }\n`,
      );
      expect(await editor.errors(MAIN)).toEqual([expect.stringMatching(`^${code} `), '2339 nope']);
    });

    test.each([
      ['function open() { if (1) {', 1005],
      ['`text', 1160],
      ['/* comment', 1010],
      ['export ', 1128],
      ['if (1)', 1109],
    ])('keeps the types of a block when the file ends in %j', async (end, code) => {
      await type(`${IMPORT}with (manager('m') as m) { m.nope }\n${end}`);
      expect(await editor.errors(MAIN)).toEqual([expect.stringMatching(`^${code} `), '2339 nope']);
    });

    test.each([
      [
        'CRLF, tabs and emoji',
        `${IMPORT}/* 🎉 */ with (\r\n\tmanager('é') /* as */ as // c\r\n\tm\r\n) <\r\n\tm.nope\r\n>`,
      ],
      ['a byte-order mark', `\ufeff${IMPORT}with (manager('m') as m) < m.nope >`],
      ['a shebang', `#!/usr/bin/env node\n'use client'\n${IMPORT}with (manager('m') as m) m.nope`],
    ])('accepts %s', async (_what, text) => {
      await type(text);
      expect(await editor.errors(MAIN)).toEqual(['2339 nope']);
    });
  });

  describe('reading and typing', () => {
    test('hovers, with links', async () => {
      await type(
        `${IMPORT}import { twice } from './library.js';\nwith (manager('m') as m) < twice(); m >`,
      );
      const target = await ask('quickinfo', 'as ¦m');
      expect([target.displayString, editor.slice(MAIN, target)]).toEqual(['const m: Named', 'm']);
      const { documentation } = await ask('quickinfo', '< ¦twice');
      expect(show(documentation.find((part) => part.target).target)).toMatch(
        /^library.ts:3 export function greet.*> }$/,
      );
      expect(await ask('quickinfo', 'wi¦th')).toBeUndefined();
    });

    test('completes in a head and in a body', async () => {
      await type(
        `${IMPORT}with (manager('m') as held, ) <\n  held.\n>\nwith () {}\nwith (mana) {}`,
      );
      expect(await completions('held.¦')).toEqual(['name']);
      expect(await completions('held, ¦')).toEqual(expect.arrayContaining(['held', 'manager']));
      expect(await completions('with (¦)')).toContain('manager');
      expect(await completions('as he¦ld')).toEqual([]);
      const { optionalReplacementSpan } = await ask('completionInfo', '(mana¦)');
      expect(editor.slice(MAIN, optionalReplacementSpan)).toBe('mana');
      expect(await completions('[¦greet', 'src/plain.ts')).toContain('fromScript');
    });

    test('completes members in a half-typed block', async () => {
      await type(`const pool = { open() {} };\nexport function f() {\n  with (pool.\n}\n`);
      expect(await completions('pool.¦')).toEqual(['open']);
      for (const block of [
        'with (pool. as p) {}',
        'with (\n  pool.\n) {}',
        'with (pool) pool.',
        'with (pool) <\n  pool.',
      ]) {
        await type(`const pool = { open() {} };\n${block}\n`);
        expect([block, await completions('pool.¦')]).toEqual([block, ['open']]);
      }
    });

    test.each([`with (manager('m')) < gree >`, `${IMPORT}with (manager('m')) <\n  gree`])(
      'imports what it completes in %j',
      async (text) => {
        await type(text);
        const entry = (await ask('completionInfo', 'gree¦')).entries.find(
          ({ name }) => name === 'greet',
        );
        const [details] = await ask('completionEntryDetails', 'gree¦', { entryNames: [entry] });
        const edited = editor.preview(details.codeActions[0].changes)[MAIN];
        expect(edited).toMatch(/^import { greet } from '.\/library(.js)?';$/m);
        expect(edited.replace(/import { greet }.*\n+/, '')).toBe(text);
      },
    );

    test("helps with the user's calls, and not with a helper's", async () => {
      await type(`${IMPORT}with (manager('head') as m) { m.name.slice(1, 2) }`);
      const inBody = await ask('signatureHelp', '1, ¦2');
      expect([inBody.argumentIndex, editor.slice(MAIN, inBody.applicableSpan)]).toEqual([
        1,
        '1, 2',
      ]);
      expect((await ask('signatureHelp', "(¦'head")).items[0].parameters[0].name).toBe('name');
      expect(await ask('signatureHelp', 'with (¦')).toBeUndefined();
    });

    test('hints at types and parameters, and colours names', async () => {
      const text = `${IMPORT}with (manager('m') as m) < m.name >`;
      await type(text);
      const whole = { file, start: 0, length: text.length };
      const hints = (await editor.request('provideInlayHints', whole)).map(
        ({ position, displayParts }) => ({
          start: position,
          end: position,
          newText: `«${displayParts.map((part) => part.text).join('')}»`,
        }),
      );
      expect(editor.edited(MAIN, hints)).toBe(
        `${IMPORT}with (manager(«name:»'m') as m«: Named») < m.name >`,
      );
      const tokens = async (command: string) => {
        const { spans } = await editor.request(command, {
          ...whole,
          start: IMPORT.length,
          format: '2020',
        });
        return spans.flatMap((start, i) => (i % 3 ? [] : text.slice(start, start + spans[i + 1])));
      };
      expect(await tokens('encodedSemanticClassifications-full')).toEqual([
        'manager',
        'm',
        'm',
        'name',
      ]);
      expect((await tokens('encodedSyntacticClassifications-full')).join(' ')).toMatch(
        /with \( manager \( 'm' \) as m \) < m \. name >$/,
      );
    });

    test('answers at every position with the text that is there', async () => {
      await type(PROGRAM);
      const commands = [
        'signatureHelp',
        'typeDefinition',
        'implementation',
        'prepareCallHierarchy',
        'brace',
        'rename',
      ];
      let hovers = 0;
      for (let position = PROGRAM.indexOf('  with'); position <= PROGRAM.length; position++) {
        const args = { file, ...editor.locationOf(MAIN, position) };
        const [info, highlights] = await Promise.all([
          editor.request('quickinfo', args),
          editor.request('documentHighlights', { ...args, filesToSearch: [file] }),
          ...commands.map((command) => editor.request(command, args)),
        ]);
        for (const span of highlights[0]?.highlightSpans ?? [])
          expect(editor.slice(MAIN, span)).toMatch(/^\w+$/);
        if (!info) continue;
        hovers++;
        const word =
          /\w*$/.exec(PROGRAM.slice(0, position))![0] + /^\w*/.exec(PROGRAM.slice(position))![0];
        expect(editor.slice(MAIN, info)).toBe(word === 'new' ? 'Error' : word);
      }
      expect(hovers).toBeGreaterThan(80);
    });
  });

  describe('navigation', () => {
    const PLAIN = 'src/plain.ts';

    test('goes to definitions, types and implementations', async () => {
      await type(`${IMPORT}with (manager('m') as held) < held >`);
      const bound = await ask('definitionAndBoundSpan', '< ¦held');
      expect([editor.slice(MAIN, bound.textSpan), show(bound.definitions[0])]).toEqual([
        'held',
        'main.ts:2 held',
      ]);
      expect(show((await ask('typeDefinition', '< ¦held'))[0])).toBe('managers.ts:2 Named');
      expect(show((await ask('definition', '[¦greet', {}, PLAIN))[0])).toBe('library.ts:3 greet');
      expect(show((await ask('typeDefinition', '¦shape:', {}, PLAIN))[0])).toBe(
        'library.ts:4 Shape',
      );
      expect(
        (await ask('implementation', ': ¦Shape', {}, PLAIN)).map((one) => show(one)),
      ).toContain('library.ts:5 Square');
      const [module] = await ask('definition', "'./¦library", {}, PLAIN);
      expect(module).toMatchObject({
        file: editor.project.path('src/library.ts'),
        start: { line: 1, offset: 1 },
      });
    });

    test('finds references and calls', async () => {
      const { refs } = await ask('references', '[¦greet', {}, PLAIN);
      expect(refs.map((one) => show(one)).sort()).toEqual([
        'library.ts:3 greet',
        'library.ts:6 greet',
        'library.ts:7 greet',
        'library.ts:7 greet',
        'plain.ts:1 greet',
        'plain.ts:3 greet',
      ]);
      const enter = await ask('references', '¦__enter__', {}, 'src/managers.ts');
      expect(enter.refs.map((one) => show(one))).toEqual([
        'managers.ts:6 __enter__',
        'managers.ts:14 __enter__',
      ]);

      const item = await ask('prepareCallHierarchy', '[¦greet', {}, PLAIN);
      expect(show(item.selectionSpan, item.file)).toBe('library.ts:3 greet');
      const incoming = await ask('provideCallHierarchyIncomingCalls', '[¦greet', {}, PLAIN);
      expect(
        incoming.flatMap(({ from, fromSpans }) => fromSpans.map((span) => show(span, from.file))),
      ).toEqual(['library.ts:7 greet', 'library.ts:7 greet', 'plain.ts:3 greet']);
      const outgoing = await ask(
        'provideCallHierarchyOutgoingCalls',
        'const ¦twice',
        {},
        'src/library.ts',
      );
      expect(
        outgoing.map(({ to, fromSpans }) => [
          to.name,
          editor.slice('src/library.ts', fromSpans[0]),
        ]),
      ).toEqual([
        ['manager', 'manager'],
        ['greet', 'greet'],
      ]);
    });

    test('renames into unopened files with blocks, and out of them', async () => {
      await type(`${IMPORT}with (manager('m') as { name }) < name.length >`);
      expect((await rename('< ¦name', MAIN))[MAIN]).toBe(
        `${IMPORT}with (manager('m') as { name: renamed }) < renamed.length >`,
      );
      const fromPlain = await rename('function ¦manager', 'src/managers.ts');
      expect(fromPlain['src/library.ts']).toBe(LIBRARY.replace(/\bmanager\b/g, 'renamed'));
      expect(await rename('function ¦greet', 'src/library.ts')).toEqual({
        'src/library.ts': LIBRARY.replaceAll('greet', 'renamed'),
        [PLAIN]: FILES[PLAIN].replaceAll('greet', 'renamed'),
      });
      expect((await ask('rename', 'wi¦th')).info.canRename).toBe(false);
    });

    test('outlines a file and finds its symbols', async () => {
      await type(
        `with ({ __enter__() {}, __exit__() {} } as held) < function nested() {} >\nexport class After {}`,
      );
      const tree = await editor.request('navtree', { file });
      expect(editor.slice(MAIN, tree.spans[0])).toBe(editor.text(MAIN));
      expect(tree.childItems.map((item) => editor.slice(MAIN, item.nameSpan)).sort()).toEqual([
        'After',
        '__enter__',
        '__exit__',
        'held',
        'nested',
      ]);
      const bar = await editor.request('navbar', { file });
      expect(bar[0].childItems.map((item) => item.text)).toEqual(
        expect.arrayContaining(['After', 'nested']),
      );
      const found = (searchValue: string) =>
        editor.request('navto', { file, searchValue, maxResultCount: 1 });
      expect(show((await found('nested'))[0])).toBe('main.ts:1 function nested() {}');
      expect(show((await found('held'))[0])).toBe('main.ts:1 held');
      expect(await found('exitWith')).toEqual([]);
    });
  });

  describe('edits', () => {
    test('fixes one error, or all of a kind', async () => {
      const text = `${IMPORT}with (manager('m') as held) < held.naame; held.namee >`;
      await type(text);
      const [fix] = await fixes('¦naame¦', 2551);
      expect(editor.preview(fix.changes)[MAIN]).toBe(text.replace('naame', 'name'));
      const all = await editor.request('getCombinedCodeFix', {
        scope: { type: 'file', args: { file } },
        fixId: fix.fixId,
      });
      expect(editor.preview(all.changes)[MAIN]).toBe(text.replace(/naame|namee/g, 'name'));
    });

    test.each(['', '\n', ' // last'])(
      'adds a declaration after an end of file of %j',
      async (end) => {
        const text = `${IMPORT}with (manager('m') as held) < missing(held.name) >${end}`;
        await type(text);
        const fix = (await fixes('¦missing¦', 2304)).find(
          ({ fixName }) => fixName === 'fixMissingFunctionDeclaration',
        );
        await type(editor.preview(fix.changes)[MAIN]);
        expect(editor.text(MAIN)).toMatch(`${text.trimEnd()}\n\nfunction missing(name: string) {`);
        expect(await editor.errors(MAIN)).toEqual([]);
      },
    );

    test('removes an unused function with its block, and never half a head', async () => {
      await type(
        `${IMPORT}function idle() { with (manager('m')) {} }\nwith (manager('m') as unused) {}\n`,
      );
      const [fix] = await fixes('¦idle¦', 6133);
      expect(editor.preview(fix.changes)[MAIN]).toBe(`${IMPORT}with (manager('m') as unused) {}\n`);
      expect(fix.fixId).toBeUndefined();
      expect(await fixes('¦unused¦', 6133)).toEqual([]);
      const scope = { type: 'file', args: { file } };
      expect(
        (await editor.request('getCombinedCodeFix', { scope, fixId: 'unusedIdentifier_delete' }))
          .changes,
      ).toEqual([]);
    });

    test('extracts from a body, and says where to rename', async () => {
      const text = `${IMPORT}with (manager('m') as held) <\n  console.log(held.name + 1);\n>`;
      for (const [action, expected] of [
        [
          'constant_scope_0',
          `${IMPORT}with (manager('m') as held) <\n  const newLocal = held.name + 1;\n  console.log(newLocal);\n>`,
        ],
        [
          'function_scope_0',
          /log\(newFunction\(held\)\);\n>\n\nfunction newFunction\(held: Named\).* {\n {2}return held.name \+ 1;\n}\n$/,
        ],
      ] as const) {
        await type(text);
        expect(await offered('¦held.name + 1¦')).toContain(`Extract Symbol/${action}`);
        const { edits, renameLocation } = await refactor(
          '¦held.name + 1¦',
          'Extract Symbol',
          action,
        );
        await type(editor.preview(edits)[MAIN]);
        expect(editor.text(MAIN)).toMatch(expected);
        expect(editor.text(MAIN).slice(editor.positionOf(MAIN, renameLocation))).toMatch(
          /^new(Local|Function)\b/,
        );
      }
    });

    test('neither offers nor applies a refactoring that would break a block', async () => {
      await type(
        `${IMPORT}with (manager('m')) console.log(1 + 2);\nwith (manager('n')) { a() } b();\n`,
      );
      for (const [marked, action] of [
        ['¦1 + 2¦', 'constant_scope_0'],
        ["¦manager('n')¦", 'constant_scope_0'],
      ]) {
        expect(await offered(marked)).not.toContain(`Extract Symbol/${action}`);
        expect(await refactor(marked, 'Extract Symbol', action)).toEqual({
          edits: [],
          notApplicableReason: expect.stringMatching('with-block'),
        });
      }
      expect(await offered('¦a() } b();¦')).not.toContain('Extract Symbol/function_scope_0');
    });

    test('extracts and moves whole blocks as they are written', async () => {
      const block = `with (manager(label) as m) <\n    // why\n    with (manager('n')) console.log(m)\n  >`;
      const moved = `export function f() {\n  ${block}\n}`;
      const kept = `${IMPORT}const label = 'm';\nwith (manager(label)) {}\n`;
      await type(`${kept}${moved}\n`);
      const move = await refactor(`¦${moved}¦`, 'Move to a new file', 'Move to a new file');
      const files = editor.preview(move.edits);
      expect(files[MAIN]).toBe(kept.replace('const', 'export const'));
      const imports = [`import { label } from './main`, `import { manager } from './managers`];
      expect(files['src/f.ts'].split(/(?:\.js)?';\n+/)).toEqual([
        ...(tools === TS5_OLDEST ? imports.toReversed() : imports),
        `${moved}\n`,
      ]);
      const into = await ask('getEditsForRefactor', `¦${moved}¦`, {
        refactor: 'Move to file',
        action: 'Move to file',
        interactiveRefactorArguments: { targetFile: editor.project.path('src/library.ts') },
      });
      expect(editor.preview(into.edits)['src/library.ts']).toMatch(`greet('b'); };\n\n${moved}\n`);

      const { edits, renameLocation } = await refactor(
        `¦${block}¦`,
        'Extract Symbol',
        'function_scope_1',
      );
      await type(editor.preview(edits)[MAIN]);
      expect(editor.text(MAIN)).toBe(
        `${kept}export function f() {\n  newFunction();\n}\n\nfunction newFunction() {\n  ${block}\n}\n`,
      );
      expect(renameLocation).toEqual({ line: 5, offset: 3 });
    });

    test('moves the last declaration of a file with blocks', async () => {
      const kept = `${IMPORT}with (manager('m')) {}\n`;
      await type(`${kept}export const last = 1;\n`);
      expect(await offered('¦export const last = 1;¦')).toContain('Move to file/Move to file');
      const { edits } = await refactor(
        '¦export const last = 1;¦',
        'Move to a new file',
        'Move to a new file',
      );
      expect(editor.preview(edits)).toEqual({
        [MAIN]: kept,
        'src/last.ts': expect.stringMatching(/^\s*export const last = 1;\n$/),
      });
    });

    test('organizes imports, and follows a renamed file', async () => {
      const block = `with (manager('m')) < await import('./plain.js') >\n`;
      await type(`import { manager, asyncManager } from './managers.js';\n${block}`);
      const organized = await editor.request('organizeImports', {
        scope: { type: 'file', args: { file } },
      });
      expect(editor.preview(organized)[MAIN]).toBe(IMPORT + block);
      const paths = {
        oldFilePath: editor.project.path('src/plain.ts'),
        newFilePath: editor.project.path('src/other.ts'),
      };
      expect(editor.preview(await editor.request('getEditsForFileRename', paths))).toEqual({
        [MAIN]: editor.text(MAIN).replace('plain', 'other'),
      });
    });

    // TypeScript 5.4 has no such request.
    if (tools !== TS5_OLDEST)
      test.each([`greet('x')`, `with (manager('n')) { greet('x') }`])(
        'pastes %s with its imports',
        async (pasted) => {
          const text = `${IMPORT}with (manager('m') as m) < ; m.nope >`;
          await type(text);
          const at = editor.locationOf(MAIN, text.indexOf('; m.'));
          const { edits } = await editor.request('getPasteEdits', {
            file,
            pastedText: [pasted],
            pasteLocations: [{ start: at, end: at }],
          });
          expect(editor.preview(edits)[MAIN]).toMatch(/^import { greet } from/m);
          expect(editor.preview(edits)[MAIN]).toMatch(`as m) < ${pasted}; m.nope >`);
          expect(await editor.errors(MAIN)).toEqual(['2339 nope']);
        },
      );

    test('compiles on save, with a map of the source', async () => {
      await type(`${IMPORT}with (manager('m')) < console.log(1) >`);
      expect(await editor.request('compileOnSaveEmitFile', { file })).toBe(true);
      const lines = editor.project.read('dist/main.js').split('\n');
      const line = lines.findIndex((text) => text.includes('console'));
      const map = new TraceMap(editor.project.read('dist/main.js.map'));
      expect(
        originalPositionFor(map, { line: line + 1, column: lines[line].indexOf('console') }),
      ).toMatchObject({ line: 2, column: 22 });
    });
  });

  describe.each([
    ['a target that is not one', `with (null as ? manager('m')) {}`],
    ['a `with` alone', `with\nconst made = manager('m');`],
  ])('with %s', (_what, block) => {
    const REASON = /A with-block cannot be read.*main\.ts:\d/;
    const scope = () => ({ type: 'file', args: { file } });
    beforeEach(() => type(`${IMPORT}${block}\n`));
    afterAll(() => type(PROGRAM));

    test('declines to remove imports', async () => {
      for (const mode of [undefined, 'All', 'RemoveUnused'])
        await expect(editor.request('organizeImports', { scope: scope(), mode })).rejects.toThrow(
          REASON,
        );
      expect(await fixes(`¦${IMPORT.trim()}¦`, 6133)).toEqual([]);
      const all = { scope: scope(), fixId: 'unusedIdentifier_deleteImports' };
      await expect(editor.request('getCombinedCodeFix', all)).rejects.toThrow(REASON);
    });

    test('declines a rename or a refactoring that starts in another file', async () => {
      const { info } = await ask('rename', 'const ¦words', {}, 'src/plain.ts');
      expect(info).toMatchObject({ localizedErrorMessage: expect.stringMatching(REASON) });
      const move = { refactor: 'Move to a new file', action: 'Move to a new file' };
      const marked = '¦export const shape: Shape = new Square();¦';
      expect(await ask('getEditsForRefactor', marked, move, 'src/plain.ts')).toMatchObject({
        edits: [],
        notApplicableReason: expect.stringMatching(REASON),
      });
    });
  });

  test('sorts imports while a block cannot be read', async () => {
    const naming = (names: string) => `${IMPORT.replace('manager', names)}with (null as ?) {}\n`;
    await type(naming('manager, asyncManager'));
    const sort = { scope: { type: 'file', args: { file } }, mode: 'SortAndCombine' };
    expect(editor.preview(await editor.request('organizeImports', sort))[MAIN]).toBe(
      naming('asyncManager, manager'),
    );
  });

  test.each([
    ['no semicolons', ''],
    ['semicolons', ';'],
  ])('imports as in a file without blocks, in one with %s', async (_style, end) => {
    const imported = async (keyword: string) => {
      await type(`${IMPORT.replace(';', end)}${keyword} (manager('m')) {\n  greet('x')${end}\n}\n`);
      const { entries } = await ask('completionInfo', 'greet¦');
      const entryNames = entries.filter(({ name }) => name === 'greet');
      const [{ codeActions }] = await ask('completionEntryDetails', 'greet¦', { entryNames });
      const [fix] = await fixes('¦greet¦', 2304);
      return [codeActions[0], fix].map(({ changes }) => changes[0].textChanges[0].newText);
    };
    const plain = await imported('if');
    expect(plain[0]).toMatch(new RegExp(`'${end}\n$`));
    expect(await imported('with')).toEqual(plain);
  });

  describe('layout', () => {
    const TIDY = `export async function f() {
  with (a() as x, b() as { y = 1 }) <
    if (x > y) g();
    async with (
      c() as this.z, // why
      d(),
    ) {
      with (e)
        g();
    }
  >
  with (a()) < g() >
}
`;
    const format = async () => {
      const end = editor.locationOf(MAIN, editor.text(MAIN).length);
      const range = { file, line: 1, offset: 1, endLine: end.line, endOffset: end.offset };
      return editor.edited(MAIN, await editor.request('format', range));
    };

    test('formats blocks as it does other statements, unless one is malformed', async () => {
      await type(TIDY.replace(/^ +/gm, '').replace('with (a() as x, b', 'with(a()  as x,b'));
      expect(await format()).toBe(TIDY);
      await type(TIDY);
      expect(await format()).toBe(TIDY);
      await type('with (a) <\ng( );\nh( );\n');
      expect(await format()).toBe(editor.text(MAIN));
    });

    test('indents a new line in a block', async () => {
      await type('function f() {\n  with (a) <\n\n}\n');
      expect((await editor.request('indentation', { file, line: 3, offset: 1 })).indentation).toBe(
        4,
      );
      await type('with (a) <\n  g( ) ;\n>\n');
      expect(editor.edited(MAIN, await ask('formatonkey', ';¦', { key: ';' }))).toBe(
        'with (a) <\n  g();\n>\n',
      );
    });

    test('folds, selects, matches and comments', async () => {
      await type(TIDY);
      const angles = TIDY.slice(TIDY.indexOf('<'), TIDY.indexOf('  >') + 3);
      const folds = await editor.request('getOutliningSpans', { file });
      expect(folds.map(({ textSpan }) => editor.slice(MAIN, textSpan).trim())).toContain(angles);
      const pair = await ask('brace', '}) ¦<');
      expect(pair.map((one) => show(one, file))).toEqual(['main.ts:2 <', 'main.ts:11 >']);

      const selections: string[] = [];
      const [innermost] = await editor.request('selectionRange', {
        file,
        locations: [editor.at(MAIN, '< ¦g()')],
      });
      for (let range = innermost; range; range = range.parent)
        selections.push(editor.slice(MAIN, range.textSpan));
      expect(selections.slice(0, 2)).toEqual(['g', 'g()']);
      expect(
        selections.filter((text) => text.endsWith('a()) < g() >') && !text.includes('\n')),
      ).toEqual(['with (a()) < g() >']);

      const line = await ask('toggleLineComment', '¦with (a()) < g() >¦');
      expect(editor.edited(MAIN, line)).toBe(TIDY.replace('with (a())', '//with (a())'));
      const inline = await ask('toggleMultilineComment', '< ¦g()¦');
      expect(editor.edited(MAIN, inline)).toBe(TIDY.replace('< g()', '< /*g()*/'));
    });

    test('closes and links JSX tags', async () => {
      const view = 'src/view.tsx';
      await editor.open(view, 'with (a) < f(<b>text</b>) >\nwith (a) <\n  f(<div>)\n>\n');
      expect((await ask('jsxClosingTag', '<div>¦', {}, view)).newText).toBe('</div>');
      const { ranges } = await ask('linkedEditingRange', '<¦b>', {}, view);
      expect(ranges.map(({ start }) => start.offset)).toEqual([15, 23]);
    });
  });

  test('keeps working when tsconfig.json is reloaded', async () => {
    await type(`${IMPORT}with (manager('m') as m) < m.nope >`);
    // TypeScript 5.4 sends no response, but the next request waits for this one all the same.
    editor.request('reloadProjects').catch(() => {});
    expect(await editor.errors(MAIN)).toEqual(['2339 nope']);
  });

  test('shares a file between projects, with the plugin and without', async () => {
    const config = (more = {}) => tsconfig({ ...OPTIONS, rootDir: '..', ...more });
    const use = `import { greet } from '../../shared/library.js';\ngreet('x').nope;\n`;
    const project = new Project(tools, {
      'shared/managers.ts': MANAGERS,
      'shared/library.ts': LIBRARY,
      'one/tsconfig.json': config(),
      'one/src/main.ts': use,
      'two/tsconfig.json': config(),
      'two/src/main.ts': use,
      'bare/tsconfig.json': config({ plugins: [] }),
      'bare/src/main.ts': use,
    });
    with (start(project) as shared) {
      const definition = async (name: string) => {
        const [{ start, end }] = await shared.request('definition', shared.at(name, '\n¦greet'));
        return shared.slice('shared/library.ts', { start, end });
      };
      for (const name of ['one/src/main.ts', 'bare/src/main.ts', 'two/src/main.ts']) {
        await shared.open(name);
        expect(await definition(name)).toBe('greet');
      }
      await shared.open('shared/library.ts', `\n${LIBRARY}`);
      for (const name of ['bare/src/main.ts', 'one/src/main.ts'])
        expect(await definition(name)).toBe('greet');
      expect(await shared.errors('two/src/main.ts')).toEqual(['2339 nope']);

      const { refs } = await shared.request(
        'references',
        shared.at('shared/library.ts', 'function ¦greet'),
      );
      expect(refs.map((one) => shared.slice(shared.nameOf(one.file), one))).toEqual(
        Array(10).fill('greet'),
      );
      expect(
        refs.filter((one) => one.isDefinition && one.file.endsWith('library.ts')),
      ).toHaveLength(1);
    }
  });

  test('declines a rename that another project shares, where a block cannot be read', async () => {
    const project = new Project(tools, {
      'a/tsconfig.json': tsconfig(OPTIONS),
      'a/src/managers.ts': MANAGERS,
      'b/tsconfig.json': tsconfig({ ...OPTIONS, rootDir: '..' }),
      'b/src/main.ts': `${IMPORT.replace('./', '../../a/src/')}with (null as ? manager('m')) {}`,
    });
    with (start(project) as both) {
      for (const name of ['b/src/main.ts', 'a/src/managers.ts']) await both.open(name);
      const at = both.at('a/src/managers.ts', 'function ¦manager');
      await expect(both.request('rename', at)).rejects.toThrow(/cannot be read.*main\.ts:2/);
    }
  });

  test('follows a declaration map into a file with blocks', async () => {
    const project = new Project(tools, {
      'lib/tsconfig.json': tsconfig({ ...OPTIONS, composite: true, declarationMap: true }),
      'lib/src/managers.ts': MANAGERS,
      'lib/src/library.ts': LIBRARY,
      'tsconfig.json': tsconfig(
        { ...OPTIONS, disableSourceOfProjectReferenceRedirect: true },
        { references: [{ path: 'lib' }] },
      ),
      [MAIN]: `import { greet } from '../lib/src/library.js';\ngreet('x');\n`,
    });
    project.write({ 'lib/src/globals.d.ts': CONSOLE });
    project.succeed('tspc', ['-b', 'lib']);
    with (start(project) as app) {
      await app.open('lib/src/library.ts');
      await app.open(MAIN);
      const [definition] = await app.request('definition', app.at(MAIN, '\n¦greet'));
      expect(app.slice(app.nameOf(definition.file), definition)).toBe('greet');
      const { locs } = await app.request('rename', app.at('lib/src/library.ts', 'function ¦greet'));
      const renamed = locs.flatMap(({ file, locs }) =>
        locs.map((loc) => app.slice(app.nameOf(file), loc)),
      );
      expect(renamed).toEqual(Array(6).fill('greet'));
    }
  });

  test('expands once in a server that ts-patch has patched', async () => {
    const project = new Project(tools, {
      ...FILES,
      'tsconfig.json': tsconfig({
        ...OPTIONS,
        plugins: [...OPTIONS.plugins, { transform: './witness.js', transformProgram: true }],
      }),
      'witness.js': `module.exports = (program) => (require('fs').writeFileSync(__dirname + '/ran', ''), program);`,
    });
    with (start(project, 'ts-patch/compiler/tsserver.js') as patched) {
      await patched.open(MAIN);
      expect(await patched.errors(MAIN)).toEqual([]);
      expect(project.has('ran')).toBe(true);
      const block = `async with (manager('m') as m, manager('n')) <\n    with (manager('o')) { m.name }\n  >`;
      for (let typed = 0; typed <= block.length; typed++) {
        await patched.open(
          MAIN,
          `${IMPORT}export async function f() {\n  ${block.slice(0, typed)}\n}\nwith (manager('n') as n) { n.nope }\n`,
        );
        expect(await patched.errors(MAIN)).toContain('2339 nope');
        expect(
          patched.slice(MAIN, await patched.request('quickinfo', patched.at(MAIN, '{ ¦n.nope'))),
        ).toBe('n');
      }
      expect(await patched.errors(MAIN)).toEqual(['2339 nope']);
    }
  });
});

test("the package's main carries the runtime, and loads nothing else", () => {
  const script = `const main = require(require('path').dirname(require.resolve('ts-with/package.json')));
    const runtime = require('ts-with');
    console.log(typeof main, Object.keys(runtime).every((name) => main[name] === runtime[name]));
    console.log(Object.keys(require.cache).filter((path) => path.includes('/dist/transformer/')).length);`;
  expect(new Project(TS6, {}).succeed('node', ['-e', script])).toBe('function true\n1\n');
});
