// Web streams, their readers and writers, and responses. They go by shape, since polyfills have it too.
import { hasMethods, isObject } from '../../protocol/guards.js';
import type { Closer, Ending } from './Closer.js';
import { usualKey } from './methods.js';
import { readableStream } from './nodeStreams.js';
import { GRACE, within } from './waiting.js';

interface Source {
  readonly getReader?: unknown;
  readonly locked?: boolean;
  cancel(reason: unknown): Promise<void>;
  releaseLock?(): void;
}

interface Writer {
  readonly closed: Promise<void>;
  close(): Promise<void>;
  abort(reason: unknown): Promise<void>;
  releaseLock(): void;
}

interface Sink {
  readonly locked: boolean;
  getWriter(): Writer;
}

/** Cancelling fails if the stream has, and waits for its twin if it was teed. Neither matters here. */
function briefly(stopping: Promise<void>): Promise<boolean> {
  return within(GRACE, stopping).catch(() => true);
}

export function webReadable(thing: object): Closer | undefined {
  const isSource =
    hasMethods<Source>(thing, 'cancel', 'getReader') ||
    hasMethods<Source>(thing, 'cancel', 'releaseLock');
  if (!isSource || usualKey(thing, true)) return undefined;
  return (ending) => {
    // One that is locked is its reader's to cancel.
    if (thing.locked) return undefined;
    const cancelled = briefly(thing.cancel(ending.thrown?.error));
    thing.releaseLock?.();
    return ending.finish(() => cancelled);
  };
}

/** A `Response` or a `Request`, whose body holds a connection until it is read or cancelled. */
export function message(thing: object): Closer | undefined {
  if (!('bodyUsed' in thing && 'body' in thing) || usualKey(thing, true)) return undefined;
  return (ending) => {
    const { body } = thing;
    return isObject(body) ? (webReadable(body) ?? readableStream(body))?.(ending) : undefined;
  };
}

async function closeWriter(writer: Writer, { thrown }: Ending): Promise<void> {
  try {
    // Closing would tell the sink that the data is whole.
    if (thrown) await briefly(writer.abort(thrown.error));
    // It refuses to close twice. `closed` then tells how the first time went.
    else await writer.close().catch(() => writer.closed);
  } finally {
    writer.releaseLock();
  }
}

export function webWritable(thing: object): Closer | undefined {
  if (hasMethods<Writer>(thing, 'close', 'abort', 'releaseLock'))
    return (ending) => closeWriter(thing, ending);
  if (!hasMethods<Sink>(thing, 'getWriter')) return undefined;
  return async (ending) => {
    if (!thing.locked) return closeWriter(thing.getWriter(), ending);
    if (ending.thrown) return;
    throw new TypeError(
      'aclosing() cannot close a WritableStream that a writer has locked; release the lock, or give it the writer',
    );
  };
}

/** A `TransformStream`, or anything else that is a readable and a writable side. */
export function webTransform(thing: object): Closer | undefined {
  const { readable, writable } = thing as { readable?: Source; writable?: object };
  if (!readable?.getReader || !writable || usualKey(thing, true)) return undefined;
  const closeInput = webWritable(writable);
  if (!closeInput) return undefined;
  return async (ending) => {
    const closed = closeInput(ending);
    // Its input cannot end while nobody takes its output, which may be read after the block.
    if (readable.locked || ending.thrown) await closed;
    else await within(0, closed);
  };
}
