import { raise } from '../protocol/tryThen.js';
import { oneAtATime, type Entry, type Thrown } from './oneAtATime.js';
import type { Signal } from './signals.js';
import type { AsyncContextManager } from '../protocol/types.js';

/** What a block on {@link taskGroup} binds. */
export interface TaskGroup {
  /** Aborted by the first failure, which is its reason. */
  readonly signal: Signal;
  /** Calls `task` at once, and gives its promise. The group handles that promise's rejection. */
  readonly start: <T>(task: (signal: Signal) => T) => Promise<Awaited<T>>;
}

const open = (): Entry<TaskGroup> => {
  const controller = new AbortController();
  const { signal } = controller;
  const running = new Set<Promise<unknown>>();
  const errors = new Set<unknown>();
  let ended: boolean | undefined;

  const fail = (error: unknown): void => {
    // What only answers the abort is no failure of its own.
    if (!signal.aborted || (error as Error | undefined)?.name !== 'AbortError') errors.add(error);
    controller.abort(error);
  };

  const start = <T>(task: (signal: Signal) => T): Promise<Awaited<T>> => {
    if (ended) throw new Error('The task group has ended');
    const result = (async () => task(signal))() as Promise<Awaited<T>>;
    const settled: Promise<unknown> = result.catch(fail).then(() => running.delete(settled));
    running.add(settled);
    return result;
  };

  const exit = async (thrown: Thrown | undefined): Promise<void> => {
    if (thrown) fail(thrown.error);
    // This also reaches the tasks that are started while it waits.
    for (const task of running) await task;
    ended = true;
    if (errors.size > 1) throw new AggregateError(errors, 'Tasks failed');
    errors.forEach(raise);
  };

  return { value: { signal, start }, exit };
};

/**
 * A block that ends only when every task started in it has settled. The first failure, the body's
 * included, aborts the rest. One failure is thrown as it is, and several as an `AggregateError`.
 */
export function taskGroup(): AsyncContextManager<TaskGroup> {
  return oneAtATime('taskGroup', open);
}
