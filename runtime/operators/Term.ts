import type { OperationSymbol } from './parse.js';
import type { Operator } from './table.js';

/** A checked expression. It holds none of the user's text, so none can reach generated code. */
export type Term =
  | { readonly kind: 'number'; readonly value: number }
  | { readonly kind: 'parameter'; readonly index: number }
  | { readonly kind: 'native'; readonly symbol: OperationSymbol; readonly operands: Term[] }
  /** Its one operand, which `check` passes or refuses if it is no number. */
  | { readonly kind: 'checked'; readonly check: Operator; readonly operands: Term[] }
  | { readonly kind: 'call'; readonly operator: Operator; readonly operands: Term[] };
