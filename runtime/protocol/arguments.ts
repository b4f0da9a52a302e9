// Checks of what a caller passed. Each message names the function, what was wrong, and the advice.
import { isFunction, isObject, isThenable } from './guards.js';
import type { Callable } from './types.js';

/** A value, in a few words for a message. */
export function describeValue(value: unknown): string {
  if (typeof value === 'string') return JSON.stringify(value.slice(0, 40));
  if (isFunction(value)) return value.name ? `the function ${value.name}` : 'a function';
  if (!isObject(value)) return String(value);
  if (isThenable(value)) return 'a promise';
  return Array.isArray(value) ? 'an array' : 'an object';
}

/** @param expected Such as "a function". */
export function wrongArgument(
  caller: string,
  argument: string,
  expected: string,
  value: unknown,
  advice?: string,
): TypeError {
  const fault = `Expected ${expected} as ${argument} of ${caller}(), got ${describeValue(value)}`;
  return new TypeError(advice ? `${fault}; ${advice}` : fault);
}

/** Throws now, rather than when `value` would have been called. */
export function checkFunction(
  caller: string,
  argument: string,
  value: unknown,
): asserts value is Callable {
  if (isFunction(value)) return;
  throw wrongArgument(
    caller,
    argument,
    'a function',
    value,
    'pass the function, and do not call it',
  );
}

/** Throws unless `options` is an object with no other keys than `names`. */
export function checkOptionNames(caller: string, options: unknown, names: readonly string[]): void {
  if (typeof options !== 'object' || options === null) {
    throw wrongArgument(
      caller,
      'the options',
      `an object with any of ${names.join(', ')}`,
      options,
    );
  }
  const unknownName = Object.keys(options).find((name) => !names.includes(name));
  if (unknownName === undefined) return;
  throw new TypeError(`${caller}() has no option '${unknownName}'; it has ${names.join(', ')}`);
}

export function checkSignal(caller: string, signal: unknown): void {
  if (signal === undefined || (isObject(signal) && 'aborted' in signal)) return;
  throw wrongArgument(caller, 'signal', 'an AbortSignal', signal, "pass a controller's signal");
}
