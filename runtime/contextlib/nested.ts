import { attempt } from '../protocol/tryThen.js';
import { chain } from '../protocol/carried/chain.js';
import { ExitStack } from './ExitStack.js';
import { isContextManager, isFunction } from '../protocol/guards.js';
import type { CanSwallow, ContextManager, Enterable, Entered } from '../protocol/types.js';
import { fail, stepsOf } from '../protocol/steps.js';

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
  const held: ExitStack[] = [];
  return {
    __enter__(): unknown {
      const stack = new ExitStack<boolean>();
      return attempt(
        () =>
          items.map((item) =>
            stack.enterContext(
              (isFunction(item) && !isContextManager(item) ? item() : item) as Enterable,
            ),
          ),
        (values) => (held.push(stack), values),
        (error) => {
          fail(stepsOf(stack)[1], error);
          // Nested blocks would now skip the body, which __enter__ has no way to ask for.
          throw chain(new Error('nested() cannot skip its block: an error was swallowed'), error);
        },
      );
    },
    __exit__: (...outcome) => held.pop()?.__exit__(...outcome),
  } as ContextManager<unknown[], unknown>;
}
