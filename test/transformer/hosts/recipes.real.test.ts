// The recipes of docs/editors.md, each in its real editor, started in a subfolder of the project.
import { fences } from '../../support/docs';
import { eventually } from '../../support/eventually';
import { MANAGERS } from '../../support/fixtures';
import { PLUGIN, Project, tsconfig, type Files } from '../../support/project';
import { commandsOf, fromCondaForge, TS6, TS7, type Tools } from '../../support/toolchain';

const PAGE = 'docs/editors.md';
/** They are installed apart from the project, as a user's are. */
const SERVERS = { 'typescript-language-server': '5.1.3', '@vtsls/language-server': '0.3.0' };

const MAIN = `import { manager } from './managers.js';
with (manager('é🎉') as held) < held.nope; manager('in') >
`;
const CLOSED = `import { manager } from './managers.js';
with ({ __enter__() {}, __exit__() {} }) { manager('in'); }
`;

function projectWith(tools: Tools, files: Files) {
  const project = new Project(null, {
    'tsconfig.json': tsconfig({ plugins: [{ name: 'ts-with', ...PLUGIN }] }),
    'src/managers.ts': MANAGERS,
    'src/main.ts': MAIN,
    'src/closed.ts': CLOSED,
    ...files,
  });
  project.install(tools, '.');
  const folders = ['CONFIG', 'CACHE', 'DATA', 'STATE'];
  const env = Object.fromEntries(folders.map((one) => [`XDG_${one}_HOME`, project.path('.home')]));
  // Nothing may be fetched: neither types for JavaScript packages, nor a program that npx misses.
  const offline = { npm_config_offline: 'true', TERM: 'xterm' };
  const options = { cwd: 'src', env: { ...env, ...offline }, bins: [commandsOf(SERVERS)] };
  return { project, options };
}

const recipe = (language: string, word: string): string =>
  fences(PAGE, language).find((text) => text.includes(word))!;

const NEOVIM = `
local function say(text) io.stdout:write(text .. '\\n') end
local function ask(method, more)
  local client = vim.lsp.get_clients({ bufnr = 0 })[1]
  local params = vim.lsp.util.make_position_params(0, client.offset_encoding)
  params = vim.tbl_extend('force', params, more)
  local answer = client:request_sync('textDocument/' .. method, params, 60000, vim.fn.bufnr())
  return assert(answer.result, vim.inspect(answer)), client.offset_encoding
end
local function errors() return vim.diagnostic.get(0, { severity = vim.diagnostic.severity.ERROR }) end
local function rename(pattern, name)
  assert(vim.fn.search(pattern) > 0)
  vim.lsp.util.apply_workspace_edit(ask('rename', { newName = name }))
  vim.cmd('silent wall')
end

vim.cmd('edit main.ts')
assert(vim.wait(60000, function() return #errors() > 0 end))
for _, one in ipairs(errors()) do say(one.lnum .. ':' .. one.col .. ' ' .. one.message) end
local edits, encoding = ask('formatting', { options = { tabSize = 2, insertSpaces = true } })
vim.lsp.util.apply_text_edits(edits, vim.fn.bufnr(), encoding)
rename('held.nope', 'kept')
vim.cmd('edit managers.ts')
assert(vim.wait(60000, function() return #vim.lsp.get_clients({ bufnr = 0 }) > 0 end))
rename('manager(name', 'made')
`;

test.each([
  ['ts_with', TS7],
  ['ts_ls', TS6],
  ['vtsls', TS6],
])('Neovim checks, formats and renames with %s', (server, tools) => {
  const { project, options } = projectWith(tools, {
    'init.lua': recipe('lua', 'function ts_with_root') + recipe('lua', `enable('${server}')`),
    'script.lua': NEOVIM,
    'src/main.ts': MAIN.replace('as held', ' as held'),
  });
  const args = [
    '--headless',
    '-n',
    '-u',
    '../init.lua',
    '-c',
    'luafile ../script.lua',
    '-c',
    'qa!',
  ];
  const { stdout, stderr } = project.run(fromCondaForge('nvim', '0.12.2', 'nvim'), args, options);
  const column = Buffer.from(MAIN.split('\n')[1]).indexOf('nope') + 1;
  expect([stdout, stderr]).toEqual([
    `1:${column} Property 'nope' does not exist on type 'Named'.\n`,
    expect.not.stringMatching(/error/i),
  ]);
  const renamed = (text: string) => text.replace(/\bmanager\b/g, 'made').replaceAll('held', 'kept');
  expect([project.read('src/main.ts'), project.read('src/closed.ts')]).toEqual(
    [MAIN, CLOSED].map(renamed),
  );
});

/** Runs its arguments on a terminal, whose keys and screen are this process's input and output. */
const TERMINAL = `import pty, sys
pty.spawn(['sh', '-c', 'stty rows 40 cols 160; exec "$@"', 'sh', *sys.argv[1:]])`;

test.each([
  ['ts-with', TS7],
  ['typescript-language-server', TS6],
])('Helix checks and renames with %s', async (server, tools) => {
  const { project, options } = projectWith(tools, {
    '.helix/languages.toml': recipe('toml', `language-server.${server}`),
  });
  const helix = [fromCondaForge('helix', '25.07.1', 'hx'), 'main.ts'];
  with (project.start('python3', ['-c', TERMINAL, ...helix], options) as editor) {
    const press = (keys: string) => editor.child.stdin.write(keys);
    await editor.next(/main\.ts/);
    // Helix shows the error that is under the cursor. It draws no spaces over spaces.
    press('/nope\r');
    await editor.next(/'nope'\s*does\s*not\s*exist\s*on\s*type\s*'Named'/);
    press('/held\r r');
    await editor.next(/rename-to:/);
    press('\x15kept\r:write\r');
    await eventually(() =>
      expect(project.read('src/main.ts')).toBe(MAIN.replaceAll('held', 'kept')),
    );
    press(':quit\r');
  }
});
