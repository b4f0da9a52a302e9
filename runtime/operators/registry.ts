import { checkFunction } from '../protocol/arguments.js';
import type { Operator } from './table.js';
import { isName, normalName } from './tokenize.js';

// Kept on the global object, so that the CommonJS and ESM copies of this module share it.
const REGISTRY = Symbol.for('ts-with.atomicOperations');

/** Everything that {@link atomicOperation} has registered. */
export function registered(): Map<string, Operator> {
  const holder = globalThis as { [REGISTRY]?: Map<string, Operator> };
  return (holder[REGISTRY] ??= new Map<string, Operator>());
}

/**
 * Registers `fn` for every context, and returns it. Give `name` if the function has none, or if a
 * minifier may change it. A later function of the same name replaces an earlier one.
 */
export function atomicOperation<F extends Operator>(fn: F, name?: string): F {
  checkFunction('atomicOperation', 'the operation', fn);
  const key = name ?? fn.name;
  if (!isName(key)) {
    throw new TypeError(
      `An expression cannot call "${String(key)}"; name the function, or write atomicOperation(fn, 'name')`,
    );
  }
  registered().set(normalName(key), fn);
  return fn;
}
