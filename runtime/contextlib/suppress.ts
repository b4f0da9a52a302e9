import { raise } from '../protocol/tryThen.js';
import { checkedFunction } from '../protocol/guards.js';
import type { ContextManager } from '../protocol/types.js';

/**
 * Swallows an error that is an instance of one of `errorClasses`. From an `AggregateError` it
 * removes the members that are, and throws a new one if any others remain.
 */
export function suppress(
  ...errorClasses: (abstract new (...args: never) => unknown)[]
): ContextManager<undefined, boolean> {
  errorClasses.forEach(checkedFunction);
  const isListed = (error: unknown): boolean =>
    errorClasses.some((errorClass) => error instanceof errorClass);
  const holdsListed = (error: unknown): boolean =>
    isListed(error) || (error instanceof AggregateError && error.errors.some(holdsListed));
  /** What is left of `error`: nothing, itself, or a smaller group. */
  const remainder = (error: unknown): unknown[] => {
    if (isListed(error)) return [];
    if (!holdsListed(error)) return [error];
    const rest = (error as AggregateError).errors.flatMap(remainder);
    return rest.length ? [new AggregateError(rest, (error as Error).message)] : [];
  };
  return {
    __enter__: () => undefined,
    __exit__: (type, error) => !!type && holdsListed(error) && !remainder(error).some(raise),
  };
}
