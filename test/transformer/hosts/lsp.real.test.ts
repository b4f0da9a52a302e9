// What `ts-with lsp` has beyond the cases that it shares with the plugin.
import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { renameSync } from 'node:fs';
import { eventually } from '../../support/eventually';
import { MANAGERS, PROGRAM } from '../../support/fixtures';
import { LanguageClient, TS_WITH_LSP } from '../../support/languageClient';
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
export function f() { with (manager('m') as m) return Promise.resolve(m.name); }`;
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

const NEOVIM = `
local client = vim.lsp.start_client({ cmd = { 'ts-with', 'lsp', '--stdio' }, root_dir = vim.fn.getcwd() })
local function edit(name)
  vim.cmd('edit ' .. name)
  vim.lsp.buf_attach_client(0, client)
end
local function say(text) io.stdout:write(text .. '\\n') end
local function errors(count)
  local function all() return vim.diagnostic.get(0, { severity = vim.diagnostic.severity.ERROR }) end
  assert(vim.wait(60000, function() return #all() == count end))
  for _, one in ipairs(all()) do say(one.lnum .. ':' .. one.col .. ' ' .. one.message) end
end
local function ask(method, more)
  local params = vim.tbl_extend('force', vim.lsp.util.make_position_params(), more or {})
  return vim.lsp.buf_request_sync(0, 'textDocument/' .. method, params, 60000)[client].result
end

edit('src/use.ts')
errors(1)
vim.fn.writefile(vim.fn.readfile('next.txt'), 'src/library.ts')
errors(0)

edit('src/view.ts')
errors(1)
vim.fn.search('held.nope')
say(ask('hover').contents.value:match('const[^\\n]*'))
vim.lsp.util.apply_workspace_edit(ask('rename', { newName = 'kept' }), 'utf-16')
say(vim.fn.getline(2))
`;

test('works in a real Neovim', () => {
  const line = `with (manager('é🎉') as held) < held.nope >`;
  const project = new Project(TS7, {
    ...FILES,
    'src/view.ts': IMPORT + line,
    'next.txt': LIBRARY.replace('m.name', 'm.name.length'),
    'script.lua': NEOVIM,
  });
  const args = [
    '--headless',
    '--clean',
    '-n',
    '-i',
    'NONE',
    '-c',
    'luafile script.lua',
    '-c',
    'qa!',
  ];
  const env = { XDG_CACHE_HOME: project.path('.cache'), XDG_STATE_HOME: project.path('.cache') };
  const { stdout, stderr } = project.run('nvim', args, { env });
  expect([stdout.split('\n'), stderr]).toEqual([
    [
      "1:13 Type 'string' is not assignable to type 'number'.",
      `1:${Buffer.from(line).indexOf('nope')} Property 'nope' does not exist on type 'Named'.`,
      'const held: Named',
      line.replaceAll('held', 'kept'),
      '',
    ],
    expect.not.stringMatching(/error/i),
  ]);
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
