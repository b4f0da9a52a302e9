// TypeScript 7's process is in the program's group, so Ctrl+C ends it even if the program goes on.
import type { ChildProcess } from 'node:child_process';
import { subscribe, unsubscribe } from 'node:diagnostics_channel';
import type { Server } from './api';

interface Running {
  readonly server: Server;
  readonly child: ChildProcess | undefined;
}

/** The API does not show its process, but Node announces each one that it starts. */
function watchStart(start: () => Server): Running {
  let child: ChildProcess | undefined;
  const onStart = (message: unknown): void => {
    child = (message as { process: ChildProcess }).process;
  };
  subscribe('child_process', onStart);
  try {
    return { server: start(), child };
  } finally {
    unsubscribe('child_process', onStart);
  }
}

/**
 * Node closes the pipes of a process that has ended, and the API keeps their numbers. A request would go
 * into whichever files the program has opened since, so it is not enough to wait for one to fail.
 */
function hasLostPipes({ child }: Running): boolean {
  return !!(child?.stdin?.destroyed || child?.stdout?.destroyed);
}

/** A compiler process that starts on first use, and again if it has ended. */
export class LastingServer {
  #running: Running | undefined;

  constructor(private readonly start: () => Server) {}

  get server(): Server {
    if (!this.#running || hasLostPipes(this.#running)) this.#running = watchStart(this.start);
    return this.#running.server;
  }

  /** @param work May be called twice, since Node hears of a process's end only later. */
  use<T>(work: (server: Server) => T): T {
    try {
      return work(this.server);
    } catch {
      this.close();
      return work(this.server);
    }
  }

  close(): void {
    const running = this.#running;
    this.#running = undefined;
    try {
      if (running && !hasLostPipes(running)) running.server.close();
    } catch {
      // It has ended already.
    }
  }
}
