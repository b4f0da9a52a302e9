// Node's servers, and WebSockets and their servers. Each closes only when its peers have.
import type { Server as HttpServer, ServerResponse } from 'node:http';
import type { Server, Socket } from 'node:net';
import { hasMethods } from '../../protocol/guards.js';
import type { Closer, Emitter } from './Closer.js';
import { isEmitter } from './ErrorTrap.js';
import { expect, GRACE, patiently, within } from './waiting.js';

/** For how many periods of grace a server may stay busy, after a block that did not throw. */
const BUSY_PERIODS = 30;

export function server(thing: object): Closer | undefined {
  if (!hasMethods<Server & Partial<HttpServer>>(thing, 'listen', 'getConnections', 'close', 'on'))
    return undefined;
  const sockets = openOnes<Socket>(thing, 'connection');
  const responses = openOnes<ServerResponse>(thing, 'request');
  const traffic = (): number =>
    [...sockets.open].reduce((sum, socket) => sum + socket.bytesRead + socket.bytesWritten, 0);

  return (ending) => {
    const closed = expect(thing, 'close').promise;
    const result = ending.callNamed ? ending.callNamed() : thing.close();
    return ending.finish(async () => {
      try {
        await patiently(ending, result);
        for (let period = 0; period < BUSY_PERIODS; period++) {
          const before = traffic();
          if (await within(GRACE, closed)) return;
          thing.closeIdleConnections?.();
          if (ending.thrown || (responses.open.size === 0 && traffic() === before)) break;
        }
        thing.closeAllConnections?.();
        for (const socket of sockets.open) socket.destroy();
        await within(GRACE, closed);
      } finally {
        sockets.stop();
        responses.stop();
      }
    });
  };
}

/** Keeps the set of what an event has announced as its last argument, and has not yet closed. */
function openOnes<T extends Emitter>(
  emitter: Emitter,
  event: string,
): { open: Set<T>; stop(): void } {
  const open = new Set<T>();
  function listener(...args: unknown[]): void {
    const one = args.at(-1) as T;
    open.add(one);
    one.on('close', () => open.delete(one));
  }
  emitter.on(event, listener);
  return { open, stop: () => void emitter.removeListener(event, listener) };
}

interface WebSocketLike {
  readonly readyState: number;
  readonly CLOSED: number;
  close(): unknown;
  /** Only the package ws has it. */
  terminate?(): void;
  addEventListener(event: 'close' | 'error', listener: () => void): void;
}

export function webSocket(thing: object): Closer | undefined {
  if (!hasMethods<WebSocketLike>(thing, 'close', 'addEventListener') || !('CLOSED' in thing))
    return undefined;
  return (ending) => {
    const closed = new Promise<void>((resolve) => thing.addEventListener('close', () => resolve()));
    // Closing one that is still connecting makes it report an error.
    thing.addEventListener('error', () => {});
    if (ending.callNamed) ending.callNamed();
    else thing.close();
    return ending.finish(async () => {
      const hasBacklog = (): boolean =>
        !ending.thrown && Boolean(Reflect.get(thing, 'bufferedAmount'));
      // The peer may never answer.
      do {
        if (thing.readyState === thing.CLOSED || (await within(GRACE, closed))) return;
      } while (hasBacklog());
      thing.terminate?.();
      await within(GRACE, closed);
    });
  };
}

interface WebSocketServer {
  readonly clients?: Iterable<WebSocketLike>;
  readonly handleUpgrade: unknown;
  readonly shouldHandle: unknown;
  close(): unknown;
}

/** That of the package ws. */
export function webSocketServer(thing: object): Closer | undefined {
  if (!hasMethods<WebSocketServer>(thing, 'handleUpgrade', 'shouldHandle', 'close'))
    return undefined;
  if (!isEmitter(thing)) return undefined;
  return (ending) => {
    const closed = expect(thing, 'close').promise;
    if (ending.callNamed) ending.callNamed();
    else thing.close();
    return ending.finish(async () => {
      if (await within(GRACE, closed)) return;
      for (const client of thing.clients ?? []) client.terminate?.();
      await within(GRACE, closed);
    });
  };
}
