// A real tsserver, driven as an editor drives it.
import { spawn } from 'node:child_process';
import { dirname, join, relative } from 'node:path';
import { createInterface } from 'node:readline';
import type { Project } from './project';

/** Counted from 1, as in the protocol. */
export interface Location {
  line: number;
  offset: number;
}

export interface Range {
  start: Location;
  end: Location;
}

export interface FileEdits {
  fileName: string;
  textChanges: (Range & { newText: string })[];
}

function lineStarts(text: string) {
  return [0, ...[...text.matchAll(/\r\n?|\n/g)].map((match) => match.index + match[0].length)];
}

/** Use it as `with (new Editor(project) as editor)`. Files are named from the project's folder. */
export class Editor {
  readonly #child;
  readonly #waiting = new Map<number, { resolve(body: any): void; reject(error: Error): void }>();
  readonly #buffers = new Map<string, string>();
  #sequence = 0;
  /** Sees the body of every response. */
  onResponse = (_body: unknown) => {};

  /** @param server The server's script, from the `node_modules` that holds the project's tools. */
  constructor(
    readonly project: Project,
    server = 'typescript/lib/tsserver.js',
    env = {},
  ) {
    const tools = dirname(project.folder);
    const args = ['--disableAutomaticTypingAcquisition', '--suppressDiagnosticEvents'];
    this.#child = spawn(process.execPath, [join(tools, 'node_modules', server), ...args], {
      cwd: project.folder,
      env: { ...process.env, ...env },
      stdio: ['pipe', 'pipe', 'inherit'],
    });
    createInterface({ input: this.#child.stdout }).on('line', (line) => this.#receive(line));
    this.#child.on('exit', (code) => {
      for (const { reject } of this.#waiting.values())
        reject(new Error(`tsserver exited with ${code}`));
    });
  }

  [Symbol.dispose]() {
    this.#child.kill();
  }

  #receive(line: string) {
    const message = line.startsWith('{') ? JSON.parse(line) : undefined;
    const waiting = message?.type === 'response' && this.#waiting.get(message.request_seq);
    if (!waiting) return;
    this.#waiting.delete(message.request_seq);
    if (message.success || message.message === 'No content available.')
      waiting.resolve(message.body);
    else waiting.reject(new Error(`${message.command}: ${message.message}`));
  }

  /** The body of the response, or `undefined` if the server has nothing to say. */
  async request(command: string, args: object = {}): Promise<any> {
    const seq = ++this.#sequence;
    this.#child.stdin.write(
      `${JSON.stringify({ seq, type: 'request', command, arguments: args })}\n`,
    );
    const body = await new Promise((resolve, reject) =>
      this.#waiting.set(seq, { resolve, reject }),
    );
    this.onResponse(body);
    return body;
  }

  /** The file in its buffer if it is open, and otherwise on disk. */
  text(name: string) {
    return this.#buffers.get(name) ?? this.project.read(name);
  }

  nameOf(path: string) {
    return relative(this.project.folder, path);
  }

  locationOf(name: string, position: number): Location {
    const starts = lineStarts(this.text(name)).filter((start) => start <= position);
    return { line: starts.length, offset: position - starts.at(-1)! + 1 };
  }

  positionOf(name: string, { line, offset }: Location) {
    return lineStarts(this.text(name))[line - 1] + offset - 1;
  }

  slice(name: string, { start, end }: Range) {
    return this.text(name).slice(this.positionOf(name, start), this.positionOf(name, end));
  }

  /** The arguments for a cursor, written as `¦` in some text of the file, or a selection between two. */
  at(name: string, marked: string) {
    const [before, middle, ...after] = marked.split('¦');
    const found = this.text(name).indexOf([before, middle, ...after].join(''));
    if (found < 0) throw new Error(`No ${marked} in ${name}`);
    const start = this.locationOf(name, found + before.length);
    const file = this.project.path(name);
    if (after.length === 0) return { file, ...start };
    const end = this.locationOf(name, found + before.length + middle.length);
    return {
      file,
      startLine: start.line,
      startOffset: start.offset,
      endLine: end.line,
      endOffset: end.offset,
    };
  }

  /** Opens the file, or types into it so that it holds `text`. */
  async open(name: string, text = this.text(name)) {
    const [file, old] = [this.project.path(name), this.#buffers.get(name)];
    if (old === undefined) {
      this.#buffers.set(name, text);
      return void (await this.request('updateOpen', { openFiles: [{ file, fileContent: text }] }));
    }
    let [head, tail] = [0, 0];
    const most = Math.min(old.length, text.length);
    while (head < most && old[head] === text[head]) head++;
    while (head + tail < most && old.at(-1 - tail) === text.at(-1 - tail)) tail++;
    const change = {
      start: this.locationOf(name, head),
      end: this.locationOf(name, old.length - tail),
      newText: text.slice(head, text.length - tail),
    };
    this.#buffers.set(name, text);
    await this.request('updateOpen', { changedFiles: [{ fileName: file, textChanges: [change] }] });
  }

  async close(name: string) {
    this.#buffers.delete(name);
    await this.request('updateOpen', { closedFiles: [this.project.path(name)] });
  }

  /** What the file would hold after `changes`. */
  edited(name: string, changes: FileEdits['textChanges']) {
    const text = this.text(name);
    const placed = changes
      .map(({ start, end, newText }) => ({
        start: this.positionOf(name, start),
        end: this.positionOf(name, end),
        newText,
      }))
      .sort((a, b) => a.start - b.start);
    const pieces = placed.map(
      ({ start, newText }, i) => text.slice(placed[i - 1]?.end ?? 0, start) + newText,
    );
    return pieces.join('') + text.slice(placed.at(-1)?.end ?? 0);
  }

  /** What each file would hold after `edits`, by name. */
  preview(edits: FileEdits[]): Record<string, string> {
    return Object.fromEntries(
      edits.map(({ fileName, textChanges }) => {
        const name = this.nameOf(fileName);
        const isNew = !this.#buffers.has(name) && !this.project.has(name);
        return [name, isNew ? textChanges[0].newText : this.edited(name, textChanges)];
      }),
    );
  }

  diagnostics(name: string, kind: 'syntactic' | 'semantic' | 'suggestion') {
    return this.request(`${kind}DiagnosticsSync`, { file: this.project.path(name) });
  }

  /** The file's errors, each as its code and the text that it underlines. */
  async errors(name: string): Promise<string[]> {
    const all = [
      ...(await this.diagnostics(name, 'syntactic')),
      ...(await this.diagnostics(name, 'semantic')),
    ];
    return all.map((error) => `${error.code} ${this.slice(name, error)}`);
  }
}
