// The files on disk that have blocks, and that the server has not yet been given. Each costs it
// milliseconds, so the first answers about a file wait only for those that it can depend on.
import { existsSync } from 'node:fs';
import { isBuiltin } from 'node:module';
import { dirname, resolve } from 'node:path';
import { isExpandable, isInstalled, isJavaScript, isTypeScript } from '../../core/endings';
import { findUp, readText, realPathOf } from '../../project/files';
import { mayHaveBlocks } from '../../core/syntax/findBlocks';
import { findSource } from '../../project/findSource';

/** These err on the side of yes. */
const SPECIFIER = /\b(?:from|import|path=|(?:import|require)\s*\()\s*['"`]([^'"`\n]+)/g;
const IS_MODULE = /^(?:import [^(]|export )/m;
const AUGMENTS = /\bdeclare\s+(?:global|module)\b/;

/** Whether nothing that this import leads to can be one of the workspace's sources. */
function leadsAway(specifier: string, importer: string): boolean {
  if (specifier.startsWith('.'))
    return (
      !isJavaScript(specifier) &&
      /\w\.\w+$/.test(specifier) &&
      existsSync(resolve(dirname(importer), specifier))
    );
  if (isBuiltin(specifier)) return true;
  const name = /^(?:@[^/]+\/)?[^/]*/.exec(specifier)![0];
  const folder = findUp(dirname(importer), `node_modules/${name}`);
  return !!folder && isInstalled(realPathOf(folder));
}

export class Backlog {
  /** Of every TypeScript file, while any waits. */
  readonly #texts = new Map<string, string>();
  readonly #waiting = new Set<string>();
  /** Those that any file can see without an import. */
  readonly #global = new Set<string>();

  /** @param give Hands files to the server. */
  constructor(private readonly give: (files: [path: string, text: string][]) => void) {}

  #give(paths: Iterable<string>): void {
    const waiting = [...paths].filter((path) => this.#waiting.delete(path));
    this.give(waiting.map((path) => [path, this.#texts.get(path)!]));
  }

  giveAllIn(milliseconds: number): void {
    if (this.#waiting.size > 0) setTimeout(() => this.giveAll(), milliseconds);
  }

  add(path: string): void {
    if (!isTypeScript(path)) return;
    try {
      const text = readText(path);
      this.#texts.set(path, text);
      if (isExpandable(path) && mayHaveBlocks(text)) this.#waiting.add(path);
      if (!IS_MODULE.test(text) || AUGMENTS.test(text)) this.#global.add(path);
    } catch {
      // It has gone.
    }
  }

  /** Gives all that the types in this file can rest on, and in any doubt all there are. */
  giveFor(path: string, text: string): void {
    if (this.#waiting.size === 0) return this.giveAll();
    this.#texts.set(path, text);
    const reached = this.#reachedFrom([path, ...this.#global]);
    if (reached) this.#give(reached);
    else this.giveAll();
  }

  giveAll(): void {
    this.#give(this.#waiting);
    this.#texts.clear();
    this.#global.clear();
  }

  #reachedFrom(paths: readonly string[]): Set<string> | undefined {
    const reached = new Set(paths);
    try {
      for (const path of reached) {
        for (const [, specifier = ''] of this.#texts.get(path)!.matchAll(SPECIFIER)) {
          const source = findSource(specifier, path, ['types', 'import', 'require', 'node']);
          if (source && this.#texts.has(source)) reached.add(source);
          else if (source || !leadsAway(specifier, path)) return undefined;
        }
      }
      return reached;
    } catch {
      // A configuration that is being edited may not be readable.
      return undefined;
    }
  }
}
