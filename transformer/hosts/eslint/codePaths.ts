import type { Collapsed } from './collapse';
import type { Program, VisitorKeys } from './estree';

const AFTER_WALK = 'afterWithBlocks';

/**
 * Lets ESLint know that code is reachable after a block that may swallow an error.
 *
 * ESLint walks the tree once to find its code paths, and only then runs the rules. Such a block is
 * a `try` with a handler until the last step of that walk, and a `WithStatement` to every rule.
 */
export function showSwallowing(
  ast: Program,
  blocks: readonly Collapsed[],
  keys: VisitorKeys,
): VisitorKeys {
  const swallowing = blocks.filter(({ maySwallow }) => maySwallow);
  if (swallowing.length === 0) return keys;
  for (const { node, exit } of swallowing)
    Object.assign(node, { type: 'TryStatement', handler: exit });

  Object.defineProperty(ast, AFTER_WALK, {
    get(): void {
      for (const { node } of swallowing) {
        node.type = 'WithStatement';
        delete node.handler;
      }
    },
  });
  return {
    ...keys,
    Program: [...keys.Program!, AFTER_WALK],
    TryStatement: [...keys.WithStatement!, ...keys.TryStatement!],
  };
}
