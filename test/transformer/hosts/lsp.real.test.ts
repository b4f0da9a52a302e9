// What `ts-with lsp` has beyond the cases that it shares with the plugin.
import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { renameSync, rmSync, symlinkSync } from 'node:fs';
import { eventually } from '../../support/eventually';
import { MANAGERS, PROGRAM } from '../../support/fixtures';
import { LanguageClient, PLAIN_LSP, TS_WITH_LSP } from '../../support/languageClient';
import { PLUGIN, Project, tsconfig } from '../../support/project';
import { TS6, TS7 } from '../../support/toolchain';

const IMPORT = `import { manager } from './managers.js';\n`;
const LIBRARY = `${IMPORT}export function greet() { with (manager('m') as m) < return m.name > }\n`;
const USE = `import { greet } from './library.js';\nexport const count: number = greet();\n`;
const FILES = {
  'tsconfig.json': tsconfig(),
  'src/managers.ts': MANAGERS,
  'src/library.ts': LIBRARY,
  'src/use.ts': USE,
};

const start = (files = {}, tools = TS7) =>
  new LanguageClient(new Project(tools, { ...FILES, ...files }), TS_WITH_LSP).start();

test('drops what was typed into a file when it is closed, and sees its folder go', async () => {
  with (await start() as client) {
    await client.open('src/use.ts');
    expect(await client.errors('src/use.ts')).toEqual(['2322 count']);
    await client.open('src/library.ts', LIBRARY.replace('m.name', 'm.name.length'));
    expect(await client.errors('src/use.ts')).toEqual([]);
    await client.close('src/library.ts');
    expect(await client.errors('src/use.ts')).toEqual(['2322 count']);
    renameSync(client.project.path('src'), client.project.path('gone'));
    await eventually(async () =>
      expect(await client.errors('src/use.ts')).toEqual(["2307 './library.js'"]),
    );
  }
});

test('makes warnings errors once tsconfig.json says so, and checks a file outside it', async () => {
  const text = `import { manager } from '../src/managers.js';
export function f() { with (manager('m') as m) return Promise.race([m.name]); }`;
  with (await start({ 'tools/f.ts': text }) as client) {
    await client.open('tools/f.ts');
    expect(await client.diagnostics('tools/f.ts')).toMatchObject([{ code: 343040, severity: 2 }]);
    client.project.write({ 'tsconfig.json': tsconfig({ plugins: [{ ...PLUGIN, strict: true }] }) });
    await eventually(async () =>
      expect(await client.diagnostics('tools/f.ts')).toMatchObject([{ severity: 1 }]),
    );
  }
});

test('answers at every position, and through every keystroke of a block', async () => {
  with (await start({ 'src/main.ts': PROGRAM }) as client) {
    client.onAnswer = (answer) => expect(JSON.stringify(answer)).not.toMatch(/_with\d*_/);
    await client.open('src/main.ts');
    const document = client.document('src/main.ts');
    let hovers = 0;
    for (let at = PROGRAM.indexOf('  with'); at <= PROGRAM.length; at++) {
      const marked = `${PROGRAM.slice(0, at)}¦`;
      const methods = [
        'hover',
        'documentHighlight',
        'signatureHelp',
        'typeDefinition',
        'prepareCallHierarchy',
      ];
      const [hover, highlights] = await Promise.all(
        methods.map((method) => client.ask(method, 'src/main.ts', marked)),
      );
      for (const { range } of [...(highlights ?? []), ...(hover ? [hover] : [])])
        expect(document.getText(range)).toMatch(/^\w+$/);
      if (hover) hovers++;
    }
    expect(hovers).toBeGreaterThan(80);

    const block = `async with (manager('m') as m, manager('n')) <\n    with (manager('o')) { m.name }\n  >`;
    for (let typed = 0; typed <= block.length; typed++) {
      const text = `${IMPORT}export async function f() {\n  ${block.slice(0, typed)}\n}\nwith (manager('n') as n) { n.nope }\n`;
      await client.open('src/main.ts', text);
      expect(await client.errors('src/main.ts')).toContain('2339 nope');
    }
  }
});

test('completes after each keystroke as it does in a file that was just opened', async () => {
  const FILE = 'src/main.ts';
  const typed = `with (manager('é🎉') as m) < m.name.at(0); const _with_mgr = m; _with_mgr.name >`;
  const lengths = [...typed].map((_, i, all) => all.slice(0, i + 1).join('').length);
  with (await start({ [FILE]: '' }) as typing, await start({ [FILE]: '' }) as opening) {
    let members = 0;
    for (const length of [...lengths, ...lengths.toReversed()]) {
      const before = `${IMPORT}with (manager('n') as n) {\r\n  ${typed.slice(0, length)}`;
      const [one, other] = await Promise.all(
        [typing, opening].map(async (client) => {
          await client.open(FILE, `${before}\r\n  n.nope;\r\n}\r\n`);
          const list = await client.ask('completion', FILE, `${before}¦`);
          const labels = list?.items.map(({ label }) => label).sort();
          return { before, labels, errors: await client.errors(FILE) };
        }),
      );
      expect(one).toEqual(other);
      if (one.labels?.join() === 'name') members++;
      await opening.close(FILE);
    }
    expect(members).toBe(20);
  }
});

test.each([
  ['a byte-order mark', '\uFEFF'],
  ['a lone carriage return', '/*\r*/'],
  ['a line separator', '/*\u2028*/'],
])('takes a keystroke in its place after %s', async (_what, opening) => {
  const text = (name) => `${opening}with (manager('m') as m) { m.${name}; }\n${IMPORT}`;
  with (await start({ 'src/main.ts': '' }) as client) {
    await client.open('src/main.ts', text('nme'));
    expect(await client.errors('src/main.ts')).toEqual(['2551 nme']);
    await client.open('src/main.ts', text('name'));
    expect(await client.errors('src/main.ts')).toEqual([]);
  }
});

test('takes an edit that begins inside a character', async () => {
  const text = (mark) => `${IMPORT}with (manager('m')) { const mark: '🎈' = '${mark}'; }\n`;
  with (await start({ 'src/main.ts': '' }) as client) {
    for (const mark of ['🎉', '🎈', '🎉🎈', '🎈']) {
      await client.open('src/main.ts', text(mark));
      expect(await client.errors('src/main.ts')).toEqual(mark === '🎈' ? [] : ['2322 mark']);
    }
  }
});

test('tells the user when the server behind it dies', async () => {
  with (await start() as client) {
    const closed = once(client.child, 'close');
    execFileSync('pkill', ['-KILL', '-P', String(client.child.pid)]);
    expect(await closed).toEqual([1, null]);
    await eventually(() =>
      expect(client.messages).toEqual([expect.stringMatching(/TypeScript server has stopped/)]),
    );
  }
});

test('names the servers to use with TypeScript 6', async () => {
  with (new LanguageClient(new Project(TS6, FILES), TS_WITH_LSP) as client)
    await expect(client.start()).rejects.toThrow(/needs TypeScript 7, not 6.*vtsls/);
});

describe('a file outside the folders of the workspace', () => {
  const OTHER = `import { manager } from '../app/src/managers.js';
export function greet() { with (manager('m') as m) { manager('n'); return m.name } }\n`;
  const options = { rootDir: undefined, outDir: undefined, noEmit: true };

  /** The editor is opened on `app`. `link` leads to the folder of `path`. */
  async function open(path: string, from: string, text: string, link?: string) {
    const project = new Project(TS7, {
      'app/tsconfig.json': tsconfig(options),
      'app/src/managers.ts': MANAGERS,
      'app/src/use.ts': USE.replace('./library.js', from),
      'app/node_modules/.keep': '',
      'shared/package.json': { name: 'shared', exports: './other.ts' },
      [path]: text,
    });
    if (link) symlinkSync(project.path('shared'), project.path(link));
    const client = await new LanguageClient(project, TS_WITH_LSP).start('app');
    await client.open('app/src/managers.ts');
    return client;
  }
  const rename = async (client: LanguageClient) =>
    client.preview(
      await client.ask('rename', 'app/src/managers.ts', 'function ¦manager', { newName: 'made' }),
    );
  const renamed = (text: string) => text.replace(/\bmanager\b/g, 'made');
  const NEAR = OTHER.replace('../app/src', '..');

  test.each([
    ['../shared', 'shared/other.ts', '../../shared/other.js', OTHER, undefined],
    ['a sibling package', 'shared/other.ts', 'shared', OTHER, 'app/node_modules/shared'],
    ['a hidden folder', 'app/src/.hidden/other.ts', './.hidden/other.js', NEAR, undefined],
    ['a linked folder', 'shared/other.ts', './linked/other.js', NEAR, 'app/src/linked'],
  ])('is renamed in, checked and followed in %s', async (_where, path, from, text, link) => {
    with (await open(path, from, text, link) as client) {
      expect(Object.values(await rename(client))).toContain(renamed(text));
      await client.open('app/src/use.ts');
      expect(await client.errors('app/src/use.ts')).toEqual(['2322 count']);
      client.project.write({ [path]: text.replace('m.name', 'm.name.length') });
      await eventually(async () => expect(await client.errors('app/src/use.ts')).toEqual([]));
    }
  });

  test('gives its types to the first answers, and again after its folder is made anew', async () => {
    with (await open('shared/other.ts', '../../shared/other.js', OTHER) as client) {
      await client.open('app/src/use.ts');
      const hovers = [1, 2].map(() => client.ask('hover', 'app/src/use.ts', '= ¦greet'));
      for (const hover of await Promise.all(hovers))
        expect(hover.contents.value).toContain('greet(): string');
      rmSync(client.project.path('shared'), { recursive: true });
      for (const [value, errors] of [
        ['m.name.length', []],
        ['m.name', ['2322 count']],
      ] as const) {
        client.project.write({ 'shared/other.ts': OTHER.replace('m.name', value) });
        await eventually(async () => expect(await client.errors('app/src/use.ts')).toEqual(errors));
      }
    }
  });

  test('is read again for a rename, even where no watch sees it change', async () => {
    with (await open('app/src/.keep', './link.js', '') as client) {
      const text = OTHER.replace('../app/src', '.');
      client.project.write({ 'shared/other.ts': `export const greet = () => 1;` });
      symlinkSync(client.project.path('shared/other.ts'), client.project.path('app/src/link.ts'));
      await client.open('app/src/use.ts');
      await eventually(async () => expect(await client.errors('app/src/use.ts')).toEqual([]));
      client.project.write({ 'shared/other.ts': text });
      expect((await rename(client))['app/src/link.ts']).toBe(renamed(text));
    }
  });

  test('is renamed in together with a project that imports its declaration file', async () => {
    const source = `with ({ __enter__() {}, __exit__() {} }) {}
export const word = 'a';
with ({ __enter__() {}, __exit__() {} }) { word; }\n`;
    const use = `import { word } from '../../shared/dist/word.js';\nexport const words = [word];\n`;
    const project = new Project(TS7, {
      'app/tsconfig.json': tsconfig(options),
      'app/src/use.ts': use,
      'shared/tsconfig.json': tsconfig({ declaration: true, declarationMap: true }),
      'shared/src/word.ts': source,
    });
    project.succeed('ts-with', ['build'], { cwd: 'shared' });
    with (await new LanguageClient(project, TS_WITH_LSP).start('app') as client) {
      await client.open('app/src/use.ts');
      await client.open('shared/src/word.ts');
      const edit = await client.ask('rename', 'shared/src/word.ts', 'const ¦word', {
        newName: 'made',
      });
      expect(client.preview(edit)).toEqual({
        'shared/src/word.ts': source.replaceAll('word', 'made'),
        'app/src/use.ts': use.replace('{ word', '{ made').replace('[word', '[made'),
      });
    }
  });

  test('is renamed in where the server loads its project only for the rename', async () => {
    const composite = { composite: true, rootDir: '.', types: [] };
    const project = new Project(TS7, {
      'tsconfig.json': { files: [], references: [{ path: 'app' }, { path: 'shared' }] },
      'app/tsconfig.json': tsconfig(composite),
      'app/src/managers.ts': MANAGERS,
      'shared/tsconfig.json': tsconfig(composite, {
        include: ['*.ts'],
        references: [{ path: '../app' }],
      }),
      'shared/other.ts': OTHER,
    });
    with (await new LanguageClient(project, TS_WITH_LSP).start('app') as client) {
      await client.open('app/src/managers.ts');
      expect((await rename(client))['shared/other.ts']).toBe(renamed(OTHER));
    }
  });
});

test('renames in spite of a malformed file that no project takes in', async () => {
  with (await start({ 'fixtures/bad.ts': `import '../src/library.js';\nwith (` }) as client) {
    await client.open('src/library.ts');
    const edit = await client.ask('rename', 'src/library.ts', '¦greet', { newName: 'hail' });
    expect(Object.keys(client.preview(edit)).sort()).toEqual(['src/library.ts', 'src/use.ts']);
  }
});

test('shows why a clean-up is declined, in an editor that can', async () => {
  const codeActionLiteralSupport = { codeActionKind: { valueSet: ['source'] } };
  const textDocument = { codeAction: { codeActionLiteralSupport, disabledSupport: true } };
  const client = new LanguageClient(new Project(TS7, FILES), TS_WITH_LSP);
  with (await client.start('.', { textDocument })) {
    await client.open('src/use.ts', `${IMPORT}with (null as ? manager('m')) {}`);
    const context = { diagnostics: [], only: ['source.organizeImports'] };
    expect(await client.ask('codeAction', 'src/use.ts', '', { context })).toEqual([
      {
        title: 'Organize Imports',
        kind: 'source.organizeImports.ts',
        disabled: { reason: expect.stringMatching(/cannot be read.*use\.ts:2/) },
      },
    ]);
  }
});

test('reads blocks in an untitled buffer', async () => {
  with (await start() as client) {
    const text = `with ({ __enter__: () => 1, __exit__() {} } as one) < one.nope >
with ({ __enter__() {}, __exit__() {} }); {}`;
    await client.open('untitled:Untitled-1', text);
    expect(await client.errors('untitled:Untitled-1')).toEqual(['2339 nope', '343047 ;']);
  }
});

test('asks the editor to refresh with no parameters, as the protocol has it', async () => {
  const workspace = { configuration: true, inlayHint: { refreshSupport: true } };
  const client = new LanguageClient(new Project(TS7, FILES), TS_WITH_LSP);
  with (await client.start('.', { workspace })) {
    await eventually(() =>
      expect(client.requests).toContainEqual(['workspace/inlayHint/refresh', undefined]),
    );
  }
});

test("passes on the server's progress, and its errors as they are", async () => {
  const project = new Project(TS7, FILES);
  const [ours, plain] = await Promise.all(
    [TS_WITH_LSP, PLAIN_LSP].map(async (command) => {
      const window = { workDoneProgress: true };
      with (await new LanguageClient(project, command).start('.', { window }) as client) {
        await client.open('src/library.ts');
        const [open, missing] = ['src/library.ts', 'src/no.ts'].map((name) => ({
          textDocument: { uri: client.uriOf(name) },
        }));
        const errors: unknown[] = [];
        for (const [method, params] of [
          ['no/such', {}],
          ['textDocument/hover', open],
          ['textDocument/codeAction', open],
          ['textDocument/diagnostic', missing],
        ] as const)
          await client.request(method, params).catch(({ code }) => errors.push(code));
        await eventually(() => expect(client.progress.at(-1)?.kind).toBe('end'));
        return errors;
      }
    }),
  );
  expect(plain).toHaveLength(4);
  expect(ours).toEqual(plain);
});

test.each([
  ['an import of an import', { 'src/via.ts': `export { greet } from './library.js';` }, './via.js'],
  ['a declaration file', { 'src/via.d.ts': `export { greet } from './library.js';` }, './via.js'],
  [
    'an ambient module',
    {
      'src/ambient.d.ts': `declare module 'via' { const greet: typeof globalGreet; }`,
      'src/global.ts': `import { greet } from './library.js';\ndeclare global { const globalGreet: typeof greet }`,
    },
    'via',
  ],
  ['a path', { 'tsconfig.json': tsconfig({ paths: { '@/*': ['./src/*'] } }) }, '@/library.js'],
])('has the types of a closed file in its first answer, through %s', async (_how, files, from) => {
  with (await start({ ...files, 'src/use.ts': USE.replace('./library.js', from) }) as client) {
    await client.open('src/use.ts');
    expect(await client.diagnostics('src/use.ts')).toMatchObject([
      { message: "Type 'string' is not assignable to type 'number'." },
    ]);
  }
});
