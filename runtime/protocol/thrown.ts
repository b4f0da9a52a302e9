import type { ErrorType } from './types.js';

/** What a block threw. It is an object because `undefined` can be thrown too. */
export interface Thrown {
  readonly error: unknown;
}

/** From the first two arguments of an exit method. */
export function thrownBy(type: ErrorType | null, error: unknown): Thrown | undefined {
  return type ? { error } : undefined;
}

export function rethrow(thrown: Thrown | undefined): void {
  if (thrown) throw thrown.error;
}
