import { checkFunction } from '../protocol/arguments.js';
import type { AsyncContextManager, DualContextManager, Immediate } from '../protocol/types.js';
import { around } from './around.js';

/** `try { ... } finally { fn(); }`. Under `async with`, the call is awaited. It never swallows. */
export function defer(fn: () => Immediate): DualContextManager<undefined>;
export function defer(fn: () => unknown): AsyncContextManager<undefined>;
export function defer(fn: () => unknown): DualContextManager<undefined> {
  checkFunction('defer', 'the argument', fn);
  return around('defer', undefined, { enter() {}, exit: () => fn() });
}
