import { receiveMessageOnPort, type MessagePort } from 'node:worker_threads';

/** Tells each of the two loaders which ES modules the other has loaded, so that none runs twice. */
export class Ledger {
  readonly #theirs = new Set<string>();

  constructor(private readonly port: MessagePort) {}

  add(path: string): void {
    this.port.postMessage(path);
  }

  hasOther(path: string): boolean {
    for (let next; (next = receiveMessageOnPort(this.port));)
      this.#theirs.add(next.message as string);
    return this.#theirs.has(path);
  }
}
