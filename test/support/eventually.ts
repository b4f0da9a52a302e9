import { setTimeout } from 'node:timers/promises';

/** Tries `check` until it does not throw, for something that another process is still working on. */
export async function eventually<T>(check: () => T | Promise<T>) {
  for (const deadline = Date.now() + 60_000; ; await setTimeout(50)) {
    try {
      return await check();
    } catch (error) {
      if (Date.now() > deadline) throw error;
    }
  }
}
