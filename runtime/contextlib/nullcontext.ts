import type { HarmlessToOutlive } from '../protocol/traits.js';
import type { DualContextManager } from '../protocol/types.js';

/** Binds `value` and does nothing else, in `with` and in `async with`. */
export function nullcontext(): DualContextManager<undefined> & HarmlessToOutlive;
export function nullcontext<T>(value: T): DualContextManager<T> & HarmlessToOutlive;
export function nullcontext(value?: unknown): DualContextManager<unknown> {
  return {
    __enter__: () => value,
    __exit__() {},
    __aenter__: async () => value,
    async __aexit__() {},
  };
}
