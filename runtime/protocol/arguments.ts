// Checks of what a caller passed. Each message names the function, what was wrong, and the mend.
import { isFunction, isObject, isThenable } from './guards.js';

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
): TypeError {
  return new TypeError(
    `${caller}(): ${argument} must be ${expected}, and is ${describeValue(value)}`,
  );
}

/** Throws unless `options` is an object with no other keys than `names`. */
export function checkOptionNames(caller: string, options: unknown, names: readonly string[]): void {
  if (typeof options !== 'object' || options === null) {
    throw wrongArgument(
      caller,
      'its options',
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
  throw wrongArgument(caller, 'signal', "an AbortSignal, such as a controller's signal", signal);
}
