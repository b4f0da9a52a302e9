// A tool that takes no plugin reads only files. So it runs in a mirror of the disk, where each file with
// blocks has a stand-in. It writes to copies, and each change then replaces the user's file in one step.
import * as fs from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, isAbsolute, join, parse, relative } from 'node:path';
import {
  decode,
  encodeLike,
  hasLegacyEncoding,
  readText,
  realPathOf,
  statOf,
  writeWhole,
} from '../../project/files';
import { entriesOf, reachOf, type Reach } from './reach';
import { runDirectly, start, type Finished, type Executable } from './tool';

/** Ordinary TypeScript that a tool gets in place of a file with blocks. */
export interface StandIn {
  readonly text: string;
  /** The user's text, with the edits that the tool made. Throws a `Declined` if they have no equal there. */
  restore(edited: string): string;
}

export type StandIns = (source: string, path: string) => StandIn;

export class Declined extends Error {}

export interface Invocation {
  readonly args: readonly string[];
  /** The files and folders that those name. One that does not exist does no harm. */
  readonly paths: readonly string[];
}

export interface Run extends Finished {
  /** A sentence for each file whose changes were not kept. */
  readonly declined: readonly string[];
}

/** What a file of the user's was when it was put in the mirror. */
interface Original {
  readonly modified: number | undefined;
  readonly standIn?: StandIn;
}

const modifiedAt = (path: string): number | undefined => statOf(path)?.mtimeMs;

export class Mirror {
  /** The files that the tool has changed. */
  readonly changed = new Set<string>();
  readonly #originals = new Map<string, Original>();

  private constructor(
    private readonly program: Executable,
    private readonly reach: Reach,
    private readonly root: string,
  ) {}

  /** Gives the exit code of `work`. Where no file has blocks, the tool just runs with `args`. */
  static async use(
    program: Executable,
    { args, paths }: Invocation,
    work: (mirror: Mirror) => Promise<number>,
  ): Promise<number> {
    const reach = reachOf(paths);
    if (reach.withBlocks.size === 0) return runDirectly(program, args);
    const root = fs.realpathSync(fs.mkdtempSync(join(tmpdir(), 'ts-with-')));
    try {
      const mirror = new Mirror(program, reach, root);
      mirror.#fill();
      return await work(mirror);
    } finally {
      fs.rmSync(root, { recursive: true, force: true, maxRetries: 3 });
    }
  }

  hasBlocks(path: string): boolean {
    return this.reach.withBlocks.has(path);
  }

  #inMirror(path: string): string {
    return join(this.root, path.replace(/^(\w):/, '$1'));
  }

  /** All that is out of reach is linked, so that configurations and packages are found. */
  #fill(): void {
    const { files, withBlocks } = this.reach;
    const folders = new Set([...this.reach.folders, ...[...files, ...withBlocks].map(dirname)]);
    for (const folder of folders) folders.add(dirname(folder));
    for (const folder of folders) fs.mkdirSync(this.#inMirror(folder), { recursive: true });
    const isOwn = (path: string): boolean =>
      folders.has(path) || files.has(path) || withBlocks.has(path);
    for (const path of [...folders].flatMap(entriesOf)) {
      if (files.has(path)) this.#copy(path);
      if (isOwn(path) || path === this.root) continue;
      const target = realPathOf(path);
      this.#link(path, isOwn(target) ? this.#inMirror(target) : path);
    }
  }

  #link(path: string, target: string): void {
    try {
      fs.symlinkSync(target, this.#inMirror(path), statOf(path)?.isFile() ? 'file' : 'junction');
    } catch (error) {
      // Windows lets few users link files.
      if (process.platform !== 'win32') throw error;
      if (statOf(path)?.isFile()) this.#copy(path);
    }
  }

  #copy(path: string): void {
    const modified = modifiedAt(path);
    try {
      fs.accessSync(path, fs.constants.R_OK);
    } catch {
      // The tool says so itself, if it wants the file.
      return process.platform === 'win32' ? undefined : this.#link(path, path);
    }
    fs.copyFileSync(path, this.#inMirror(path), fs.constants.COPYFILE_FICLONE);
    this.#note(path, { modified });
  }

  /** The copy gets the time zero, so that any other time shows that it was written. */
  #note(path: string, original: Original): void {
    fs.utimesSync(this.#inMirror(path), 0, 0);
    this.#originals.set(path, original);
  }

  #moved(arg: string): string {
    const [, prefix = '', path] = /^(!|-[\w-]+=)?(.*)$/s.exec(arg)!;
    return isAbsolute(path!) ? prefix + this.#inMirror(realPathOf(path!)) : arg;
  }

  async run(args: readonly string[], standIns: StandIns): Promise<Run> {
    for (const path of this.reach.withBlocks) {
      const modified = modifiedAt(path);
      const standIn = standIns(readText(path), path);
      fs.writeFileSync(this.#inMirror(path), standIn.text);
      this.#note(path, { modified, standIn });
    }
    const moved = args.map((arg) => this.#moved(arg));
    const cwd = this.#inMirror(process.cwd());
    const { status, stdout, stderr } = await start(this.program, moved, { cwd });

    const declined: string[] = [];
    for (const [path, original] of this.#originals) {
      try {
        if (modifiedAt(this.#inMirror(path))) this.#keep(path, original, status);
      } catch (error) {
        if (!(error instanceof Declined)) throw error;
        declined.push(`${relative('.', path)} ${error.message}`);
      }
    }
    const top = parse(process.cwd()).root;
    const unmoved = (output: string): string => output.replaceAll(this.#inMirror(top), top);
    return { status, stdout: unmoved(stdout), stderr: unmoved(stderr), declined };
  }

  #keep(path: string, { modified, standIn }: Original, status: number): void {
    const written = fs.readFileSync(this.#inMirror(path));
    if (modifiedAt(path) !== modified)
      throw new Declined('was left alone: something else changed it meanwhile.');
    // A full disk leaves a file so.
    if (written.length === 0 && status !== 0)
      throw new Declined('was left alone: the tool failed, and left it empty.');
    const before = fs.readFileSync(path);
    const after = standIn ? encodeLike(before, standIn.restore(decode(written))) : written;
    if (standIn && hasLegacyEncoding(before))
      throw new Declined('was left alone: it is not UTF-8. Save it as UTF-8.');
    if (!after.equals(before)) {
      writeWhole(path, after);
      this.changed.add(path);
    }
    this.#note(path, { modified: modifiedAt(path), standIn });
  }
}
