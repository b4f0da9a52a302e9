import { ExitStack } from './ExitStack.js';
import { isContextManager, isFunction } from './guards.js';
import type { CanSwallow, ContextManager, Enterable, Entered } from './protocol.js';
import { withContext } from './withContext.js';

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
    __enter__(): unknown[] {
      let cause;
      const values = withContext(new ExitStack<boolean>(), (stack) => {
        try {
          const entered = items.map((item) =>
            stack.enterContext(
              (isFunction(item) && !isContextManager(item) ? item() : item) as Enterable,
            ),
          );
          held.push(stack.popAll());
          return entered;
        } catch (error) {
          throw (cause = error);
        }
      });
      if (values) return values;
      // Nested blocks would now skip the body, which __enter__ has no way to ask for.
      throw new Error(
        'nested() cannot skip its block: one manager swallowed the error from entering another',
        { cause },
      );
    },
    __exit__: (...outcome) => held.pop()?.__exit__(...outcome),
  };
}
