// Node's child processes, directories and datagram sockets.
import type { ChildProcess } from 'node:child_process';
import type { Socket } from 'node:dgram';
import type { Dir } from 'node:fs';
import { hasMethods, type Probe } from '../../protocol/guards.js';
import { builtin } from '../../protocol/host.js';
import { tryThen } from '../../protocol/tryThen.js';
import type { Closer } from './Closer.js';
import { expect, GRACE, within } from './waiting.js';

/** The milliseconds that a process gets to tidy up after SIGTERM. */
const TIME_TO_EXIT = 3000;

export function childProcess(thing: object): Closer | undefined {
  // The first test spares every other resource the loading of that module.
  if (!hasMethods<ChildProcess>(thing, 'kill', 'ref')) return undefined;
  const Class = builtin('child_process')?.ChildProcess;
  if (!Class || !(thing instanceof Class)) return undefined;
  const child = thing;
  return (ending) => {
    if (child.exitCode !== null || child.signalCode !== null) return undefined;
    // One that could not be started says so, and then closes without an exit.
    const exited = expect(child, 'exit', 'close').promise;
    if (ending.callNamed) ending.callNamed();
    else if (child.pid !== undefined) child.kill();
    return ending.finish(async () => {
      if ((await within(TIME_TO_EXIT, exited)) || ending.callNamed) return;
      child.kill('SIGKILL');
      await within(GRACE, exited);
    });
  };
}

/** Runs `close`, for which it is no failure that there was nothing left to close. */
function unlessClosed(code: string, close: () => unknown): unknown {
  return tryThen(
    close,
    () => undefined,
    (error) => {
      if ((error as Probe)?.code !== code) throw error;
    },
  );
}

export function directory(thing: object): Closer | undefined {
  if (!hasMethods<Dir>(thing, 'closeSync', 'readSync')) return undefined;
  const Class = builtin('fs')?.Dir;
  if (!Class || !(thing instanceof Class)) return undefined;
  // A loop over it closes it.
  return ({ canWait, callNamed }) =>
    unlessClosed(
      'ERR_DIR_CLOSED',
      callNamed ?? (() => (canWait ? thing.close() : thing.closeSync())),
    );
}

export function datagramSocket(thing: object): Closer | undefined {
  if (!hasMethods<Socket>(thing, 'addMembership', 'close', 'on')) return undefined;
  return (ending) =>
    unlessClosed('ERR_SOCKET_DGRAM_NOT_RUNNING', () => {
      const closed = expect(thing, 'close').promise;
      if (ending.callNamed) ending.callNamed();
      else thing.close();
      return ending.finish(() => within(GRACE, closed));
    });
}
