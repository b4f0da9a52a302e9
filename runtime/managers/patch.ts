import { wrongArgument } from '../protocol/arguments.js';
import { isObject } from '../protocol/guards.js';
import type { Thrown } from '../protocol/thrown.js';
import type { ContextManager } from '../protocol/types.js';
import { reentrant } from './reentrant.js';

/** One property that is patched, and the way to put back what was there. */
interface Layer {
  undo: () => void;
}

const LAYERS = /* @__PURE__ */ Symbol.for('ts-with.patches');

/** For each object and key, oldest first. It is global, because `ts-with/node` has a copy of this file. */
function allLayers(): WeakMap<object, Map<PropertyKey, Layer[]>> {
  const shared = globalThis as { [LAYERS]?: ReturnType<typeof allLayers> };
  return (shared[LAYERS] ??= new WeakMap());
}

/**
 * Sets properties of `object` for the block, and then restores exactly what was there, be that a value,
 * an accessor, an inherited property or none. On `process.env`, `undefined` unsets. It binds `object`.
 */
export function patch<T extends object>(object: T, values: NoInfer<Partial<T>>): ContextManager<T> {
  if (!isObject(object)) throw wrongArgument('patch', 'the first argument', 'an object', object);
  if (typeof values !== 'object' || values === null) {
    throw wrongArgument(
      'patch',
      'the second argument',
      'an object',
      values,
      'write patch(object, { key: value })',
    );
  }

  return reentrant(() => {
    const restorers: (() => void)[] = [];
    try {
      for (const key of Reflect.ownKeys(values)) {
        restorers.push(patchProperty(object, key, Reflect.get(values, key)));
      }
    } catch (error) {
      restoreAll(restorers);
      throw error;
    }
    return { value: object, exit: () => restoreAll(restorers) };
  });
}

/** One that fails does not keep the others from being restored. */
function restoreAll(restorers: readonly (() => void)[]): void {
  let first: Thrown | undefined;
  for (const restore of restorers.toReversed()) {
    try {
      restore();
    } catch (error) {
      first ??= { error };
    }
  }
  if (first) throw first.error;
}

/** Sets one property, and gives the function that restores it. Patches may end in any order. */
export function patchProperty(object: object, key: PropertyKey, value: unknown): () => void {
  const layer = { undo: explaining('set', key, () => set(object, key, value)) };
  const layers = allLayers();
  const byKey = layers.get(object) ?? new Map<PropertyKey, Layer[]>();
  const stack = byKey.get(key) ?? [];
  layers.set(object, byKey.set(key, stack));
  stack.push(layer);

  return () => {
    const index = stack.indexOf(layer);
    stack.splice(index, 1);
    // A later patch that is still open has saved our value. It gets what we have saved instead.
    const later = stack[index];
    if (later) later.undo = layer.undo;
    else explaining('restore', key, layer.undo);
  };
}

/** Gives the function that undoes it. */
function set(object: object, key: PropertyKey, value: unknown): () => void {
  const members = object as Record<PropertyKey, unknown>;
  const before = Object.getOwnPropertyDescriptor(object, key);

  // Assigning is the only way to change these, as with an array's length or `process.exitCode`.
  if (before?.configurable === false) {
    const previous = members[key];
    members[key] = value;
    return () => void (members[key] = previous);
  }

  // The environment would keep it as the text "undefined".
  if (value === undefined && object === globalThis.process?.env) remove(object, key);
  else {
    const enumerable = before ? before.enumerable : !(key in object);
    Object.defineProperty(object, key, { value, enumerable, writable: true, configurable: true });
  }
  return () => (before ? void Object.defineProperty(object, key, before) : remove(object, key));
}

function remove(object: object, key: PropertyKey): void {
  if (!Reflect.deleteProperty(object, key)) throw new TypeError('It cannot be deleted');
}

function explaining<T>(verb: string, key: PropertyKey, action: () => T): T {
  try {
    return action();
  } catch (cause) {
    throw new TypeError(
      `patch() cannot ${verb} the property ${String(key)}. It is read-only, or its object is frozen or ` +
        'an ES module; patch an object that can be changed',
      { cause },
    );
  }
}
