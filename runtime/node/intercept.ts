import nodeConsole from 'node:console';
import { patchProperty } from '../managers/patch.js';

export type StreamName = 'stdout' | 'stderr';
export type Sink = (chunk: string | Uint8Array) => unknown;

interface Interception {
  /** Innermost last. A sink is busy while it is being written to. */
  readonly layers: { readonly sink: Sink; busy: boolean }[];
  readonly undo: (() => void)[];
}

// Kept on the stream, so that the CommonJS and ESM copies of this module share it.
const INTERCEPTION = Symbol.for('ts-with.interception');

const CONSOLE_METHODS = {
  stdout: [
    'log',
    'info',
    'debug',
    'dir',
    'dirxml',
    'table',
    'count',
    'countReset',
    'group',
    'groupCollapsed',
    'groupEnd',
  ],
  stderr: ['error', 'warn', 'trace', 'assert'],
} as const;

/**
 * Under `node --test`, a test's process reports through its standard output. Each report is a V8
 * header, a length, and a value that begins with that header again.
 */
function isTestReport(chunk: string | Uint8Array): boolean {
  return (
    process.env.NODE_TEST_CONTEXT === 'child-v8' &&
    typeof chunk !== 'string' &&
    chunk[0] === 0xff &&
    chunk[6] === 0xff &&
    chunk[1] === chunk[7]
  );
}

function install(name: StreamName): Interception {
  const stream = process[name];
  // eslint-disable-next-line @typescript-eslint/unbound-method -- it is called on its stream
  const original = stream.write;
  const interception: Interception = { layers: [], undo: [] };

  const write = (chunk: string | Uint8Array, ...rest: unknown[]): boolean => {
    // A sink that itself prints reaches the next one out, not itself.
    const layer = interception.layers.findLast(({ busy }) => !busy);
    if (!layer || isTestReport(chunk))
      return Reflect.apply(original, stream, [chunk, ...rest]) as boolean;
    const [encoding] = rest;
    layer.busy = true;
    try {
      const encoded = typeof chunk === 'string' && typeof encoding === 'string';
      layer.sink(encoded ? Buffer.from(chunk, encoding as BufferEncoding) : chunk);
    } finally {
      layer.busy = false;
    }
    const callback = rest.at(-1);
    if (typeof callback === 'function') process.nextTick(callback, null);
    return true;
  };

  interception.undo.push(
    patchProperty(stream, INTERCEPTION, interception),
    patchProperty(stream, 'write', write),
    // Otherwise the console would colour what it writes.
    patchProperty(stream, 'isTTY', false),
  );
  // Test runners install a console of their own, which does not write to the stream.
  if (console !== nodeConsole) {
    const direct = new nodeConsole.Console({
      stdout: process.stdout,
      stderr: process.stderr,
      colorMode: false,
    });
    for (const method of CONSOLE_METHODS[name]) {
      // eslint-disable-next-line @typescript-eslint/unbound-method -- a Console's methods are bound
      interception.undo.push(patchProperty(console, method, direct[method]));
    }
    // A timer may begin before the block or end after it, so the runner's console keeps them all.
    // Node's prints them with `log`, and Jest's with this.
    const print = Reflect.get(console, '_log') as
      ((kind: string, text: string) => void) | undefined;
    if (print && name === 'stdout') {
      const printTimer = (kind: string, text: string): unknown =>
        kind === 'time' ? write(`${text}\n`) : print.call(console, kind, text);
      interception.undo.push(patchProperty(console, '_log', printTimer));
    }
  }
  return interception;
}

/** Diverts a standard stream to `sink` until the returned function is called, in any order. */
export function intercept(name: StreamName, sink: Sink): () => void {
  const existing = Reflect.get(process[name], INTERCEPTION) as Interception | undefined;
  const { layers, undo } = existing ?? install(name);
  const layer = { sink, busy: false };
  layers.push(layer);
  return () => {
    layers.splice(layers.indexOf(layer), 1);
    if (layers.length === 0) for (const restore of undo) restore();
  };
}
