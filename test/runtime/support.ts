import type { ErrorType } from 'ts-with';

/** What `action` throws. */
export function thrownBy(action: () => unknown): any {
  try {
    action();
  } catch (error) {
    return error;
  }
  throw new Error('Nothing was thrown');
}

/** What `action` throws or rejects with. */
export async function rejectionOf(action: () => unknown): Promise<any> {
  try {
    await action();
  } catch (error) {
    return error;
  }
  throw new Error('Nothing was thrown');
}

export const raise = (error: unknown): void => {
  throw error;
};

export const tick = (): Promise<void> => new Promise((resolve) => setImmediate(resolve));

/** The messages along a cause chain; a primitive link stands for itself. */
export function causes(error: any): unknown[] {
  if (Object(error) !== error) return [error];
  return [error.message, ...('cause' in error ? causes(error.cause) : [])];
}

/** A manager that logs its calls, binds its name, and returns `answer()` from `__exit__`. */
export function recorder(log: string[], name: string, answer: () => boolean | void = () => {}) {
  return {
    __enter__() {
      log.push(`enter ${name}`);
      return name;
    },
    __exit__(type: ErrorType | null) {
      log.push(type ? `exit ${name} with ${type.name}` : `exit ${name}`);
      return answer();
    },
  };
}

/** {@link recorder} for `async with`; each method waits before it acts. */
export function asyncRecorder(log: string[], name: string, answer?: () => boolean | void) {
  const manager = recorder(log, name, answer);
  return {
    __aenter__: () => tick().then(() => manager.__enter__()),
    __aexit__: (type: ErrorType | null) => tick().then(() => manager.__exit__(type)),
  };
}
