import type { Collapsed } from './collapse';
import type { Program, VisitorKeys } from './estree';

const AFTER_WALK = 'afterWithBlocks';

/**
 * Lets ESLint know that code is reachable after a block that may swallow an error.
 *
 * ESLint walks the tree once to find its code paths, and only then runs the rules. Such a block is
 * a `try` with a handler until the last step of that walk, and a `WithStatement` to every rule.
 *
 * This is a workaround: ESLint branches only at the node types that it knows, and rules would report on
 * any such node that stayed in the tree. Without it, `no-unreachable` and `no-useless-assignment` each
 * report right code in the tests' clean file, and `consistent-return` and `no-fallthrough` miss the faults
 * that a swallowed error leads to. Those tests fail if ESLint changes the order of its work.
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
