// A task holds a lock, and lends it out while it waits for something slow.
import { setTimeout as sleep } from 'node:timers/promises';
import { locked, released } from 'ts-with';

class Mutex {
  #held = false;
  readonly #waiting: (() => void)[] = [];

  async acquire(): Promise<void> {
    if (this.#held) await new Promise<void>((resolve) => this.#waiting.push(resolve));
    this.#held = true;
  }

  release(): void {
    const next = this.#waiting.shift();
    if (next) next();
    else this.#held = false;
  }
}

const mutex = new Mutex();

async function download(): Promise<void> {
  async with (locked(mutex)) {
    console.log('download: reads the cache');
    async with (released(mutex)) <
      await sleep(10);
    >
    console.log('download: writes the cache');
  }
}

async function report(): Promise<void> {
  async with (locked(mutex)) {
    console.log('report: gets the lock in between');
  }
}

void Promise.all([download(), report()]);
