// Node's streams, and those that copy their interface.
import type { Duplex, Readable, Writable } from 'node:stream';
import { hasMethods, isFunction } from '../../protocol/guards.js';
import { builtin } from '../../protocol/host.js';
import type { Thrown } from '../../protocol/thrown.js';
import type { Closer, Ending } from './Closer.js';
import { expect, GRACE, patiently, within } from './waiting.js';

type Stream = Writable & Partial<Duplex> & { close?(): unknown; destroySoon?(): unknown };

/** How often a stream's state is looked at, where no event tells of it. */
const POLL = 10;

export function writableStream(thing: object): Closer | undefined {
  if (!hasMethods<Stream>(thing, 'cork', 'end', 'on') || !builtin('stream')) return undefined;
  const stream = thing;
  const isFile = stream instanceof builtin('fs')!.WriteStream;
  const isSocket = isFunction(Reflect.get(stream, 'destroySoon')) && !isFile;

  return (ending) => {
    const { thrown, callNamed } = ending;
    // What was destroyed on purpose has nothing to flush. What failed must say so.
    if (stream.destroyed && (thrown || !hasFailed(stream))) return undefined;
    // Its end would tell its reader that the data is whole.
    if (thrown && !callNamed && !isFile && !isSocket && !stream.writableEnded)
      return abort(stream, thrown, ending);

    const result = callNamed ? callNamed() : end(stream);
    return ending.finish(async () => {
      await patiently(ending, result);
      // Naming `destroy` asks for no flush.
      if (stream.destroyed && !stream.errored) return;
      if (!thrown || isFile) return patiently(ending, flushed(stream));
      const isFlushed = await within(GRACE, flushed(stream)).catch(() => true);
      if (!isFlushed && isSocket) stream.destroy();
    });
  };
}

/** Leaving a loop over a stream gives it a bare `AbortError`. That of a signal has the reason as its cause. */
function hasFailed({ errored }: Stream): boolean {
  return Boolean(errored && (errored.name !== 'AbortError' || errored.cause !== undefined));
}

/** A writable's dispose method, and a transform's `close`, would drop what is buffered. */
function end(stream: Stream): void {
  if (stream.read && stream.destroySoon) stream.destroySoon();
  else if (!stream.read && stream.close) stream.close();
  else stream.end();
}

/** Settles when all that was written has left the stream, or can go no further until someone reads it. */
async function flushed(stream: Stream): Promise<void> {
  const isTransform = stream.read && !stream.destroySoon;
  const isBeingRead = (): boolean =>
    stream.listenerCount('data') + stream.listenerCount('readable') > 0;
  // A transform that is being read is done when its output is.
  const readable = Boolean(isTransform) && isBeingRead();
  const finished = builtin('stream')!.promises.finished(stream, { readable });
  if (!isTransform) return finished;
  while (!(await within(POLL, finished))) {
    const isStuck =
      stream.writableFinished || stream.readableLength! >= stream.readableHighWaterMark!;
    if (isStuck && !isBeingRead()) return;
  }
}

function abort(stream: Stream, { error }: Thrown, ending: Ending): unknown {
  const destroy = (): void => {
    stream.destroy(
      new Error('The stream was aborted, because its closing() block threw', { cause: error }),
    );
  };
  // Nobody has a use for more of an upload, or of a transform's output.
  if (stream.read || 'setHeader' in stream || !stream.writableLength) destroy();
  return ending.finish(async () => {
    // Any other may be a log, so what it has been given gets a moment to go out.
    const closed = expect(stream, 'close');
    for (
      let waited = 0;
      !stream.destroyed && stream.writableLength && waited < GRACE;
      waited += POLL
    ) {
      await within(POLL, closed.promise);
    }
    if (!stream.destroyed) destroy();
    if (!stream.closed) await within(GRACE, closed.promise);
  });
}

export function readableStream(thing: object): Closer | undefined {
  if (!hasMethods<Readable & { close?(): unknown }>(thing, 'pipe', 'read', 'destroy', 'on'))
    return undefined;
  const stream = thing;
  return (ending) => {
    const closed = expect(stream, 'close');
    let result: unknown;
    if (ending.callNamed) result = ending.callNamed();
    else if (stream.close) result = stream.close();
    else stream.destroy();
    return ending.finish(async () => {
      await patiently(ending, result);
      if (!stream.closed) await within(GRACE, closed.promise);
    });
  };
}
