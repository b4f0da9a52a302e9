// TypeScript 7's API has no watcher, so this one watches whatever the compiler asked about.
import { existsSync, realpathSync, statSync, watch, type FSWatcher } from 'node:fs';
import { posix } from 'node:path';
import { warn } from '../../core/UserError';
import { compilerPath } from '../builds/projects';

/** Editors and `git checkout` make several changes in quick succession. */
const QUIET_MS = 100;
/** Long enough for an editor to fill a file that it has emptied. */
const EDIT_QUIET_MS = 5;
/** A package is watched as a whole: installing replaces its folder. */
const PACKAGE = /^.*?\/node_modules\/(?:@[^/]+\/)?[^/]+/;
const MAYBE_INPUT = /\.(?:[cm]?[jt]sx?|json)$/;

function isFolder(path: string): boolean {
  return existsSync(path) && !!statSync(path, { throwIfNoEntry: false })?.isDirectory();
}

/** Serves one build. Each watch begins before the compiler's look, so no change falls between. */
export class Watcher {
  readonly #inputs = new Set<string>();
  readonly #listed = new Set<string>();
  readonly #linkTargets = new Set<string>();
  readonly #outputs = new Set<string>();
  readonly #watches = new Map<string, FSWatcher | undefined>();
  /** Until a build is due, the paths that `follow` has not yet been given. */
  #changes: Set<string> | undefined = new Set();
  #timer: NodeJS.Timeout | undefined;

  /** @param follow Gives whether it has dealt with these paths. If not, `rebuild` is next. */
  constructor(
    private readonly follow: (paths: readonly string[]) => boolean,
    private readonly rebuild: () => void,
  ) {}

  close(): void {
    clearTimeout(this.#timer);
    for (const watcher of this.#watches.values()) watcher?.close();
  }

  lookedFor(path: string): void {
    const input = PACKAGE.exec(path)?.[0] ?? path;
    if (this.#inputs.has(input)) return;
    this.#inputs.add(input);
    this.#watch(posix.dirname(input));
  }

  read(path: string): void {
    this.lookedFor(path);
    // An edit to a linked file shows only in the folder of its target.
    const real = !PACKAGE.test(path) && existsSync(path) && compilerPath(realpathSync.native(path));
    if (!real || real === path) return;
    this.#linkTargets.add(real);
    this.lookedFor(real);
  }

  /** A new entry in this folder may match `include`. */
  listed(folder: string): void {
    this.#listed.add(folder);
    this.#watch(folder);
  }

  wrote(path: string): void {
    for (; !this.#outputs.has(path); path = posix.dirname(path)) this.#outputs.add(path);
  }

  #watch(folder: string): void {
    if (this.#watches.has(folder)) return;
    this.#watches.set(folder, undefined);
    // The folder itself may come, go or be replaced.
    this.lookedFor(folder);
    try {
      const watcher = watch(folder, (event, name) => {
        if (name === null) this.#changed();
        else if (this.#matters(folder, name, event)) this.#changed(posix.join(folder, name));
      });
      this.#watches.set(
        folder,
        watcher.on('error', () => this.#changed()),
      );
    } catch (error) {
      const { code = '', message } = error as NodeJS.ErrnoException;
      if (!['ENOENT', 'ENOTDIR', 'EACCES', 'EPERM'].includes(code))
        warn(`Some changes will go unnoticed. ${message.replace(/, watch .*/, '')}`);
    }
  }

  #matters(folder: string, name: string, event: string): boolean {
    const path = posix.join(folder, name);
    if (this.#outputs.has(path) && existsSync(path)) return false;
    const cameOrWent = event === 'rename';
    if (this.#inputs.has(path)) return cameOrWent || !isFolder(path);
    if (!cameOrWent || !this.#listed.has(folder) || name.startsWith('.')) return false;
    return MAYBE_INPUT.test(name) || isFolder(path);
  }

  #changed(path?: string): void {
    clearTimeout(this.#timer);
    const isOneFile = path !== undefined && !this.#linkTargets.has(path);
    const changes = (this.#changes = isOneFile ? this.#changes?.add(path) : undefined);
    if (!changes) {
      this.#timer = setTimeout(this.rebuild, QUIET_MS);
      return;
    }
    this.#timer = setTimeout(() => {
      this.#changes = new Set();
      if (!this.follow([...changes])) this.#changed();
    }, EDIT_QUIET_MS);
  }
}
