import type { Format } from '../endings';

/**
 * Who reads the expansion.
 *
 * - `readable`: people. It has no types, and is shown without its helpers.
 * - `plain`: tools that only run it.
 * - `typed`: tools that need types, but report no errors of control flow. It adds idle statements that tell
 *   a checker where control goes.
 * - `branchless`: checkers, which a branch in `finally` misleads. Like `typed`, with that branch moved
 *   into a helper. A build turns its output back into the `plain` shape.
 */
export type Shape = 'readable' | 'plain' | 'typed' | 'branchless';

export function isForChecker(shape: Shape): boolean {
  return shape === 'typed' || shape === 'branchless';
}

export interface ExpansionOptions {
  readonly shape: Shape;
  /**
   * Lays the code out for people to keep, with its own copy of the types. Otherwise the user's text stays
   * on its own lines, and the types come from this installation.
   */
  readonly indented?: boolean;
  /** Whether the checker has that option, with which it infers a variable from what is assigned. */
  readonly noImplicitAny?: boolean;
  /** Whether TypeScript 7 itself reads it, which may know syntax that our parser does not. */
  readonly isNative?: boolean;
  /** Whether it is never run, so that nothing need be added between the statements of a body. */
  readonly onlyLinted?: boolean;
  /** The file's format, if it is a module whether or not it has an import or an export. */
  readonly format?: Format;
  /** The module from which an ES module imports the helpers. Any other file has its own. */
  readonly helpersFrom?: string;
}
