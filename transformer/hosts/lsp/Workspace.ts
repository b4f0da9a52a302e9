// Finds the files with blocks that the editor does not have open, and follows them on disk.
//
// The folders of the workspace are read at the start, which is quick and nearly always enough. But
// only the server knows all that a program holds, so its lists are what an answer is checked against.
import { dirname, sep } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { MessageConnection } from 'vscode-jsonrpc/node';
import { isExpandable } from '../../core/endings';
import { whyUnreadable } from '../../core/mapping/unreadable';
import { readIfThere } from '../../project/files';
import { forgetProjects, withReferences } from '../../project/projectOf';
import { configured, type Documents } from './Documents';
import { pathOf } from './paths';
import type { ListPrograms } from './programs';
import { Change, TreeWatcher } from './TreeWatcher';

export class Workspace {
  readonly #watcher = new TreeWatcher((path, change) => this.#diskChanged(path, change));
  /** The files that have been read, and are watched. */
  readonly #known = new Set<string>();
  /** Those of the workspace, until its first file is opened. */
  readonly #roots: string[];
  /** Advances with everything that can bring a file into a program. */
  #clock = 0;
  /** When the server was last given a file that it had read by itself. */
  #correctedAt = 0;
  #lastLook = { at: -1, done: Promise.resolve() };

  constructor(
    private readonly server: MessageConnection,
    private readonly documents: Documents,
    private readonly listPrograms: ListPrograms,
    roots: readonly string[],
  ) {
    this.#roots = [...roots];
  }

  /** The programs may now hold other files. */
  changed(): void {
    this.#clock++;
  }

  /** Watches the workspace, and the projects of a file, which may lie outside it. */
  watchAround(uri: string): void {
    const project = uri.startsWith('file:') ? configured(pathOf(uri)) : undefined;
    try {
      for (const { path } of project ? withReferences(project) : [])
        this.#roots.push(dirname(path));
    } catch {
      // The server reports a reference that leads nowhere.
    }
    const found = this.#roots.splice(0).flatMap((root) => this.#watcher.add(root));
    this.#read(found.filter(isExpandable));
  }

  /**
   * Repeats `ask` until the server has answered it with the expansion of every file that it holds.
   *
   * @param rereads Whether to read every file again, and not to trust the watch to be up to date.
   */
  async whenWhole<T>(ask: () => Promise<T>, rereads: boolean): Promise<T> {
    for (;;) {
      const at = this.#clock;
      const answer = await ask();
      if (rereads || at > this.#lastLook.at) this.#lastLook = { at, done: this.#look(rereads) };
      await this.#lastLook.done;
      if (this.#correctedAt <= at) return answer;
    }
  }

  /** Why a name that these files have may have uses that the server does not see. */
  async whyUsesMayHide(uris: readonly string[]): Promise<string | undefined> {
    const paths = uris.map(pathOf);
    const holding = (await this.listPrograms()).filter(({ sources }) =>
      paths.some((path) => sources.includes(path)),
    );
    // The other kind gathers all the loose files with blocks, even fixtures that are meant to be wrong.
    const projects = holding.filter(({ isConfigured }) => isConfigured);
    const isLoose = !projects.some(({ sources }) => sources.includes(paths[0]!));
    const involved = new Set([
      ...paths,
      ...this.documents.open.map(({ uri }) => pathOf(uri)),
      ...(isLoose ? holding : projects).flatMap(({ sources }) => sources),
    ]);
    for (const path of involved) {
      const document = this.documents.at(path);
      const text = document?.text ?? readIfThere(path) ?? '';
      const reason = whyUnreadable(path, text, document?.expansion);
      if (reason) return reason;
    }
    return undefined;
  }

  async #look(rereads: boolean): Promise<void> {
    const paths = new Set((await this.listPrograms()).flatMap(({ sources }) => sources));
    const unknown = [...paths].filter((path) => !this.#known.has(path));
    for (const path of unknown) this.#watcher.addFlat(dirname(path));
    if (this.#read(rereads ? [...paths] : unknown)) this.#correctedAt = ++this.#clock;
  }

  /** Gives whether the server's view of those files had to be corrected. */
  #read(paths: readonly string[]): boolean {
    for (const path of paths) this.#known.add(path);
    return this.documents.addMany(paths.map((path) => [path, readIfThere(path) ?? '']));
  }

  #diskChanged(path: string, change: Change): void {
    this.changed();
    this.documents.refresh(path);
    if (change === Change.Deleted) {
      this.documents.refreshAll(path + sep);
      for (const known of this.#known) if (known.startsWith(path + sep)) this.#known.delete(known);
    }
    if (/tsconfig[^\\/]*\.json$/.test(path)) {
      forgetProjects();
      this.documents.reconfigure();
    }
    const changes = [{ uri: pathToFileURL(path).href, type: change }];
    void this.server.sendNotification('workspace/didChangeWatchedFiles', { changes });
  }
}
