// TypeScript 7's API has no watcher, so this one watches whatever the compiler asked about.
import { existsSync, realpathSync, statSync } from 'node:fs';
import { isCode, isJson } from '../../core/endings';
import { FolderWatcher } from '../../project/FolderWatcher';
import { compilerPath, joinPaths, parentOf } from '../../project/paths';

/** Editors and `git checkout` make several changes in quick succession. */
const QUIET_MS = 100;
/** Long enough for an editor to fill a file that it has emptied. */
const EDIT_QUIET_MS = 5;

function isFolder(path: string): boolean {
  return existsSync(path) && !!statSync(path, { throwIfNoEntry: false })?.isDirectory();
}

/** Serves one build. Each watch begins before the compiler's look, so no change falls between. */
export class Watcher {
  readonly #inputs = new Set<string>();
  readonly #listed = new Set<string>();
  readonly #linkTargets = new Set<string>();
  readonly #outputs = new Set<string>();
  readonly #folders = new FolderWatcher({
    changed: (folder, name, cameOrWent) => {
      if (this.#matters(folder, name, cameOrWent)) this.#changed(joinPaths(folder, name));
    },
    lostTrack: () => this.#changed(),
  });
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
    this.#folders.close();
  }

  lookedFor(path: string): void {
    if (this.#inputs.has(path)) return;
    this.#inputs.add(path);
    this.#watch(parentOf(path));
  }

  read(path: string): void {
    this.lookedFor(path);
    // An edit to a linked file shows only in the folder of its target.
    const real = existsSync(path) && compilerPath(realpathSync.native(path));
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
    for (; !this.#outputs.has(path); path = parentOf(path)) this.#outputs.add(path);
  }

  #watch(folder: string): void {
    // The folder itself may come, go or be replaced.
    if (this.#folders.add(folder)) this.lookedFor(folder);
  }

  #matters(folder: string, name: string, cameOrWent: boolean): boolean {
    const path = joinPaths(folder, name);
    if (this.#outputs.has(path) && existsSync(path)) return false;
    if (this.#inputs.has(path)) return cameOrWent || !isFolder(path);
    if (!cameOrWent || !this.#listed.has(folder) || name.startsWith('.')) return false;
    return isCode(name) || isJson(name) || isFolder(path);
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
