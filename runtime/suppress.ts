import { checkedFunction } from './guards.js';
import type { ContextManager } from './protocol.js';

/**
 * Swallows an error that is an instance of one of `errorClasses`. From an `AggregateError` it
 * removes the members that are, and throws a new one if any others remain.
 */
export function suppress(
  ...errorClasses: (abstract new (...args: never) => unknown)[]
): ContextManager<undefined, boolean> {
  errorClasses.forEach(checkedFunction);
  /** What is left of `error`: nothing, itself, or a smaller group. */
  const remainder = (error: unknown): unknown[] => {
    if (errorClasses.some((errorClass) => error instanceof errorClass)) return [];
    if (!(error instanceof AggregateError)) return [error];
    const members: unknown[] = error.errors;
    const rest = members.flatMap(remainder);
    if (members.every((member, i) => i in rest && Object.is(member, rest[i]))) return [error];
    return rest.length ? [new AggregateError(rest, error.message)] : [];
  };
  return {
    __enter__: () => undefined,
    __exit__(type, error): boolean {
      if (!type) return false;
      const rest = remainder(error);
      if (rest.length && !Object.is(rest[0], error)) throw rest[0];
      return !rest.length;
    },
  };
}
