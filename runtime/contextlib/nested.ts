import { chain } from '../protocol/carried/chain.js';
import { isContextManager, isFunction } from '../protocol/guards.js';
import { leave, managerFor, stepsOf } from '../protocol/steps.js';
import { rethrow } from '../protocol/thrown.js';
import type { CanSwallow, ContextManager, Enterable, Entered } from '../protocol/types.js';
import { ExitStack } from './ExitStack.js';

type Made<Item> = Item extends Enterable ? Item : Item extends () => infer M ? M : never;

/**
 * Enters managers left to right and binds a tuple of their values. An item may be a function that
 * returns a manager; it is called once those before it have been entered.
 */
export function nested<Items extends readonly (Enterable | (() => Enterable))[]>(
  ...items: Items
): ContextManager<
  { -readonly [I in keyof Items]: Entered<Made<Items[I]>> },
  true extends CanSwallow<Made<Items[number]>> ? boolean : void
>;
export function nested(...items: unknown[]): ContextManager<unknown[], unknown> {
  const held: ExitStack<boolean>[] = [];
  return {
    __enter__() {
      const stack = new ExitStack<boolean>();
      try {
        const values = items.map((item) => enterItem(stack, item));
        held.push(stack);
        return values;
      } catch (error) {
        rethrow(leave(stepsOf('nested', stack), { error }));
        // Nested blocks would now skip the body, which __enter__ has no way to ask for.
        const problem =
          'nested() cannot skip its block after an error was swallowed; list the items in the head';
        throw chain(new Error(problem), error);
      }
    },
    __exit__: (...outcome) => held.pop()?.__exit__(...outcome),
  };
}

function enterItem(stack: ExitStack<boolean>, item: unknown): unknown {
  const manager = isFunction(item) && !isContextManager(item) ? item() : item;
  return stack.enterContext(managerFor('nested', manager));
}
