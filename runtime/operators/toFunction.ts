import { closures } from './closures.js';
import { generate } from './generate.js';
import type { Term } from './resolve.js';
import type { Operator } from './table.js';

// Remembered, because a browser reports every attempt as a violation of its policy.
let forbidden = false;

/** Generated code where the host allows it, and closures where it does not. */
export function toFunction(term: Term, parameterCount: number): Operator {
  if (!forbidden) {
    try {
      return generate(term, parameterCount);
    } catch (error) {
      // Hosts refuse with various errors, but not with these, which would be ours.
      if (error instanceof SyntaxError || error instanceof RangeError) throw error;
      forbidden = true;
    }
  }
  return closures(term);
}
