// Windows' own Node, under wine. It starts only if its standard streams are files.
import { execFileSync, spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import * as fs from 'node:fs';
import { join } from 'node:path';
import { stripVTControlCharacters } from 'node:util';
import { condaForge } from './toolchain';

/** wine shows the root of the file system as drive Z. */
export const windowsPath = (path: string) => `Z:${path.replaceAll('/', '\\')}`;

export class Wine {
  readonly #home = fs.mkdtempSync(join(process.env.TS_WITH_TEST_FOLDER!, 'wine-'));
  readonly #prefix = join(this.#home, 'prefix');
  readonly #node = join(condaForge('nodejs', '22.22.2', 'win-64'), 'node.exe');
  readonly #env = {
    PATH: process.env.PATH,
    HOME: this.#home,
    LANG: 'C.UTF-8',
    WINEPREFIX: this.#prefix,
    WINEDEBUG: '-all',
    // Otherwise it offers to download .NET and a browser.
    WINEDLLOVERRIDES: 'mscoree,mshtml=',
  };
  #runs = 0;

  constructor() {
    this.#call('wineboot', '-i');
    this.#call('wine', 'winecfg', '-v', 'win10');
  }

  #call(program: string, ...args: string[]) {
    execFileSync(program, args, { env: this.#env, stdio: 'ignore' });
  }

  /** Makes `folder` a network share, and gives its UNC path. */
  share(folder: string, name: string) {
    const server = join(this.#prefix, 'dosdevices/unc/server');
    fs.mkdirSync(server, { recursive: true });
    fs.symlinkSync(folder, join(server, name));
    return `\\\\server\\${name}`;
  }

  /** Starts Node. `output()` is both of its streams so far, without colour. */
  start(cwd: string, args: string[]) {
    const [input, log] = ['in', 'out'].map((name) => join(this.#home, `${name}${++this.#runs}`));
    const [empty, out] = [fs.openSync(input, 'w+'), fs.openSync(log, 'a')];
    const child = spawn('wine', [this.#node, ...args], {
      cwd,
      env: this.#env,
      stdio: [empty, out, out],
    });
    for (const descriptor of [empty, out]) fs.closeSync(descriptor);
    return {
      child,
      output: () => stripVTControlCharacters(fs.readFileSync(log, 'utf8')),
      [Symbol.dispose]: () => void child.kill('SIGKILL'),
    };
  }

  async run(cwd: string, args: string[]) {
    const { child, output } = this.start(cwd, args);
    const [status] = await once(child, 'exit');
    return { status, output: output() };
  }

  /** Ends the processes of this prefix, and no others. */
  stop() {
    spawnSync('wineserver', ['-k'], { env: this.#env, stdio: 'ignore' });
  }
}
