// A real VS Code, in the form of code-server, with the packed extension and a browser in front of it.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, writeFileSync } from 'node:fs';
import { createConnection } from 'node:net';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { asynccontextmanager } from 'ts-with';
import type * as api from 'vscode';
import { browserPage } from './browser';
import { eventually } from './eventually';
import { Project } from './project';
import { freePort } from './servers';
import { cached, compilingFor, nodeBinary } from './toolchain';

/** Where `init` says that the extension is. */
export const VSIX = 'node_modules/ts-with/dist/ts-with.vsix';

const CODE_SERVER = 'code-server@4.139.1';

/** Its own install script would download things, so this does the few steps that it needs. */
function installCodeServer() {
  const node = nodeBinary(24);
  return cached(CODE_SERVER, (root) => {
    const env = compilingFor(node);
    const run = (folder: string, command: string, ...args: string[]) =>
      execFileSync(command, args, {
        cwd: join(root, folder),
        env,
        encoding: 'utf8',
        stdio: 'pipe',
      });
    const tarball = run('.', 'npm', 'pack', '--silent', CODE_SERVER).trim();
    run('.', 'tar', 'xzf', tarball, '--strip-components=1');
    for (const folder of ['.', 'lib/vscode', 'lib/vscode/extensions'])
      run(folder, 'npm', 'install', '--omit=dev', '--ignore-scripts', '--no-audit', '--no-fund');
    run('lib/vscode', 'npm', 'rebuild', '@vscode/spdlog', '@vscode/native-watchdog');
  });
}

/** An extension that runs the tests' functions, so that they have the editor's API. */
const PROBE = {
  'probe/package.json': {
    name: 'probe',
    publisher: 'tests',
    version: '1.0.0',
    engines: { vscode: '^1.100.0' },
    main: 'main.js',
    activationEvents: ['*'],
    capabilities: { untrustedWorkspaces: { supported: true } },
  },
  'probe/main.js': `const vscode = require('vscode');
    exports.activate = () => {
      require('fs').rmSync(process.env.PROBE_SOCKET, { force: true });
      require('net').createServer({ allowHalfOpen: true }, async (socket) => {
        let request = '';
        socket.on('data', (data) => (request += data));
        await require('events').once(socket, 'end');
        const [code, args] = JSON.parse(request);
        const answer = await Promise.resolve().then(() => eval(code)(vscode, ...args))
          .then((value) => ({ value }), (error) => ({ error: String(error.stack) }));
        socket.end(JSON.stringify(answer));
      }).listen(process.env.PROBE_SOCKET);
    };`,
};

const QUIET = {
  'telemetry.telemetryLevel': 'off',
  'extensions.autoCheckUpdates': false,
  'extensions.autoUpdate': false,
  'extensions.ignoreRecommendations': true,
  'chat.disableAIFeatures': true,
  'js/ts.tsserver.automaticTypeAcquisition.enabled': false,
  'typescript.disableAutomaticTypeAcquisition': true,
  'npm.fetchOnlinePackageInfo': false,
  'json.schemaDownload.enable': false,
  'workbench.startupEditor': 'none',
  'workbench.secondarySideBar.defaultVisibility': 'hidden',
  'workbench.colorTheme': 'Default Dark Modern',
  'security.workspace.trust.startupPrompt': 'never',
  'editor.minimap.enabled': false,
  'editor.hover.above': false,
  // If they come up in time, typing `b;` gives `break;`.
  'editor.quickSuggestions': { other: 'off' },
  'editor.suggestOnTriggerCharacters': false,
  'files.autoSave': 'off',
  'git.enabled': false,
};

/** Opens the project's folder, with nothing installed but the `.vsix` at that path. */
export const vsCode = asynccontextmanager(async function* (
  project: Project,
  vsix: string,
  isTrusted: boolean,
) {
  const main = join(installCodeServer(), 'out/node/entry.js');
  const home = new Project(null, { ...PROBE, 'data/User/settings.json': QUIET });
  // A socket's path must be short, and have no space.
  const socket = join(mkdtempSync(join(process.env.TS_WITH_TEST_FOLDER!, 's')), 'probe');
  const env = {
    HOME: home.folder,
    XDG_CONFIG_HOME: home.folder,
    XDG_DATA_HOME: home.folder,
    PROBE_SOCKET: socket,
    EXTENSIONS_GALLERY: '{}',
  };
  const options = { node: nodeBinary(24), env };
  const folders = [
    '--user-data-dir',
    home.path('data'),
    '--extensions-dir',
    home.path('extensions'),
  ];
  home.succeed('node', [main, ...folders, '--install-extension', vsix], options);
  const listPath = home.path('extensions/extensions.json');
  const probe = {
    identifier: { id: 'tests.probe' },
    version: '1.0.0',
    location: { scheme: 'file', path: home.path('probe') },
  };
  writeFileSync(
    listPath,
    JSON.stringify([...JSON.parse(home.read('extensions/extensions.json')), probe]),
  );

  const address = `127.0.0.1:${await freePort()}`;
  const flags = ['--auth=none', '--disable-telemetry', '--disable-update-check', '--disable-proxy'];
  if (isTrusted) flags.push('--disable-workspace-trust');
  const args = [main, ...folders, ...flags, `--bind-addr=${address}`];
  async with (home.start('node', args, options) as server, browserPage() as page) {
    await server.next(/HTTP server listening/);
    await page.goto(`http://${address}/?folder=${encodeURIComponent(project.folder)}`);

    /** Runs `action`, which may use nothing but its arguments, inside the editor. */
    async function run(
      action: (vscode: typeof api, ...args: any[]) => unknown,
      ...args: unknown[]
    ) {
      const connection = createConnection(socket).end(JSON.stringify([`(${action})`, args]));
      const { value, error } = JSON.parse(await text(connection));
      if (error) throw new Error(error);
      return value;
    }
    await eventually(() => run(() => {}));

    yield {
      page,
      run,
      command: (name: string, ...args: unknown[]) =>
        run((vscode, name, args) => vscode.commands.executeCommand(name, ...args), name, args),
      /** Waits for the new window's extensions. The old ones may live on, and never finish a command. */
      async reloadedBy(action: () => Promise<unknown>) {
        const host = () => run(() => process.pid);
        const old = await host();
        await action();
        await eventually(async () => expect(await host()).not.toBe(old));
      },
      /** Shows the file, with the cursor at the first `needle`. */
      open: (name: string, needle = '') =>
        run(
          async (vscode, path, needle) => {
            const document = await vscode.workspace.openTextDocument(path);
            const at = document.positionAt(document.getText().indexOf(needle));
            await vscode.window.showTextDocument(document, {
              viewColumn: 1,
              selection: new vscode.Range(at, at),
            });
          },
          project.path(name),
          needle,
        ),
      text: () => run((vscode) => vscode.window.activeTextEditor!.document.getText()),
      /** Those of the file on show, each as its code and the text that it underlines. */
      errors: () =>
        run((vscode) => {
          const { document } = vscode.window.activeTextEditor!;
          const errors = vscode.languages
            .getDiagnostics(document.uri)
            .filter((one) => one.severity === 0);
          return errors.map(({ code, range }) => `${code} ${document.getText(range)}`);
        }),
    };
  }
});
