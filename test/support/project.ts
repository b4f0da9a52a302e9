// A user's project, outside the checkout, driven through real processes.
import { spawn, spawnSync } from 'node:child_process';
import * as fs from 'node:fs';
import { delimiter, dirname, join } from 'node:path';
import { stripVTControlCharacters } from 'node:util';
import { toolchain, type Tools } from './toolchain';

/** Text and bytes are written as they are, and anything else as JSON. */
export type Files = Record<string, string | Uint8Array | object>;

export const PLUGIN = { transform: 'ts-with/transformer', transformProgram: true };

/** The environment in which a Node process takes its standard output for a terminal. */
export const TERMINAL = {
  NODE_OPTIONS: '--import data:text/javascript,process.stdout.isTTY=true',
  TERM: 'xterm',
};

/** A tsconfig.json that builds `src` into `dist`. */
export function tsconfig(compilerOptions = {}, rest = {}) {
  const defaults = {
    target: 'es2022',
    lib: ['es2022'],
    module: 'nodenext',
    strict: true,
    types: ['node'],
    skipLibCheck: true,
  };
  const folders = { rootDir: 'src', outDir: 'dist' };
  return {
    compilerOptions: { ...defaults, ...folders, plugins: [PLUGIN], ...compilerOptions },
    include: ['src'],
    ...rest,
  };
}

/** `line:column`, counted from 1, of the first `needle` in `text`. */
export function positionOf(text: string, needle: string) {
  if (!text.includes(needle)) throw new Error(`No ${needle} in the text`);
  const lines = text.slice(0, text.indexOf(needle)).split(/\r\n?|\n/);
  return `${lines.length}:${lines.at(-1)!.length + 1}`;
}

/** The errors in a compiler's plain output, each as `file:line:column TScode`. */
export function errorsIn(output: string) {
  const errors = output.matchAll(/^(.+?)\((\d+),(\d+)\): error (TS\d+)/gm);
  return [...errors].map(([, file, line, column, code]) => `${file}:${line}:${column} ${code}`);
}

export interface RunOptions {
  /** From the project's folder. */
  cwd?: string;
  env?: Record<string, string>;
  input?: string | Uint8Array;
  /** The Node executable to use. */
  node?: string;
  /** More folders for the `PATH`. */
  bins?: string[];
  /** In milliseconds. */
  timeout?: number;
}

/** No tool may call home, or act on being inside npm or Jest. */
const QUIET = {
  ...Object.fromEntries(
    Object.keys(process.env)
      .filter((name) => /^npm_(?:config_(?:user_agent|local_prefix)|package|lifecycle)/.test(name))
      .map((name) => [name, undefined]),
  ),
  FORCE_COLOR: undefined,
  JEST_WORKER_ID: undefined,
  NODE_ENV: undefined,
  DO_NOT_TRACK: '1',
  DENO_NO_UPDATE_CHECK: '1',
  NEXT_TELEMETRY_DISABLED: '1',
  NO_UPDATE_NOTIFIER: '1',
  YARN_ENABLE_TELEMETRY: '0',
  npm_config_audit: 'false',
  npm_config_fund: 'false',
  npm_config_update_notifier: 'false',
  pnpm_config_update_notifier: 'false',
};

export class Project {
  readonly folder: string;
  readonly #bin: string;

  /**
   * The folder's name has a space in it, as users' folders do.
   * @param tools What the folder above it has installed, beside ts-with. `null` is nothing at all.
   * @param defaults For every command.
   */
  constructor(
    tools: Tools | null,
    files: Files,
    readonly defaults: RunOptions = {},
  ) {
    const root = tools ? toolchain(tools) : process.env.TS_WITH_TEST_FOLDER!;
    this.#bin = join(root, 'node_modules/.bin');
    this.folder = fs.mkdtempSync(join(root, 'my project '));
    this.write({ 'package.json': { private: true }, ...files });
  }

  path(name: string) {
    return join(this.folder, name);
  }

  write(files: Files) {
    for (const [name, content] of Object.entries(files)) {
      const isRaw = typeof content === 'string' || ArrayBuffer.isView(content);
      fs.mkdirSync(dirname(this.path(name)), { recursive: true });
      fs.writeFileSync(
        this.path(name),
        isRaw ? (content as string) : JSON.stringify(content, null, 2),
      );
    }
  }

  /** Puts a package of another toolchain in the project's own `node_modules`. */
  link(tools: Tools, name: string) {
    fs.mkdirSync(this.path('node_modules'), { recursive: true });
    fs.symlinkSync(join(toolchain(tools), 'node_modules', name), this.path(`node_modules/${name}`));
  }

  /** Gives a folder of the project the whole `node_modules` of a toolchain. */
  install(tools: Tools, folder: string) {
    fs.symlinkSync(join(toolchain(tools), 'node_modules'), this.path(`${folder}/node_modules`));
  }

  read(name: string) {
    return fs.readFileSync(this.path(name), 'utf8');
  }

  has(name: string) {
    return fs.existsSync(this.path(name));
  }

  #spawnOptions(options: RunOptions) {
    const { cwd = '.', node = process.execPath, bins = [] } = { ...this.defaults, ...options };
    const own = [this.path('node_modules/.bin'), this.#bin];
    const PATH = [dirname(node), ...own, ...bins, process.env.PATH].join(delimiter);
    return {
      cwd: this.path(cwd),
      env: { ...process.env, ...QUIET, PATH, ...this.defaults.env, ...options.env },
    };
  }

  /** Runs `node` or one of the tools to its end. `output` is both streams, without colour. */
  run(command: string, args: string[] = [], options: RunOptions = {}) {
    const { status, stdout, stderr, error } = spawnSync(command, args, {
      ...this.#spawnOptions(options),
      input: options.input,
      encoding: 'utf8',
      timeout: options.timeout ?? 240_000,
      maxBuffer: 1 << 28,
    });
    if (error) throw error;
    return { status, stdout, stderr, output: stripVTControlCharacters(stdout + stderr) };
  }

  /** Like `run`, for a command that must succeed. Gives its output. */
  succeed(command: string, args: string[] = [], options: RunOptions = {}) {
    const { status, output } = this.run(command, args, options);
    if (status !== 0)
      throw new Error(`${command} ${args.join(' ')} exited with ${status}:\n${output}`);
    return output;
  }

  /** Starts a watcher or a server. Use it as `with (project.start(...) as watcher)`. */
  start(command: string, args: string[] = [], options: RunOptions = {}) {
    const child = spawn(command, args, { ...this.#spawnOptions(options), detached: true });
    let unread = '';
    for (const stream of [child.stdout, child.stderr])
      stream.on('data', (data) => (unread += data));
    return {
      child,
      /** The output, without colour, from the last call's match up to the next match of `pattern`. */
      async next(pattern: RegExp) {
        for (const deadline = Date.now() + 120_000; ;) {
          const plain = stripVTControlCharacters(unread);
          const match = pattern.exec(plain);
          if (match) {
            const output = plain.slice(0, match.index + match[0].length);
            unread = plain.slice(output.length);
            return output;
          }
          if (child.exitCode !== null || Date.now() > deadline)
            throw new Error(`No ${pattern} in:\n${unread}`);
          await new Promise((resolve) => setTimeout(resolve, 1));
        }
      },
      /** Ends it, and all that it started. */
      [Symbol.dispose]() {
        try {
          process.kill(-child.pid!);
        } catch {}
      },
    };
  }
}
