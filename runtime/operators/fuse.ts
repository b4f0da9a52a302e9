// Turns each run of element-wise operations into one operator, which needs no array between them.
import { closures } from './closures.js';
import { loopFor, type Layout, type Symbols } from './loop.js';
import type { Term } from './Term.js';
import type { Operator } from './table.js';

/** Generating a loop costs about as much as this many elements do without one. */
const ELEMENTS_BEFORE_GENERATING = 2000;

/** Anything else, such as an array of arrays, is left to the operators themselves. */
function layoutOf(value: unknown): Layout | undefined {
  if (typeof value === 'number') return 'number';
  if (Array.isArray(value)) {
    for (const element of value) if (typeof element !== 'number') return undefined;
    return 'Array';
  }
  const tag = ArrayBuffer.isView(value) && (Reflect.get(value, Symbol.toStringTag) as string);
  return tag && /^(?:Float(?:32|64)|Int|Uint)/.test(tag) ? tag : undefined;
}

/** The length that all the arrays share, or 0. */
function lengthOf(values: readonly unknown[]): number {
  const lengths = values.flatMap(
    (value) => (value as ArrayLike<unknown> | undefined)?.length ?? [],
  );
  return lengths.every((length) => length === lengths[0]) ? (lengths[0] ?? 0) : 0;
}

function fused(run: Term, symbols: Symbols): Operator {
  const stepByStep = closures(run);
  const loops = new Map<string, Operator | undefined>();
  let elements = 0;
  return (...values: unknown[]) => {
    const length = lengthOf(values);
    if (!length || (elements += length) < ELEMENTS_BEFORE_GENERATING) return stepByStep(values);
    const layouts = values.map(layoutOf);
    if (layouts.includes(undefined)) return stepByStep(values);
    const key = layouts.join();
    if (!loops.has(key)) loops.set(key, loopFor(run, symbols, layouts as Layout[]));
    return loops.get(key)?.(values, length) ?? stepByStep(values);
  };
}

export function fuse(whole: Term, symbols: Symbols): Term {
  const isOperation = (term: Term): term is Term & { kind: 'call' } =>
    term.kind === 'call' && symbols.has(term.operator);

  const verdicts = new Map<Term, boolean>();
  /** Whether it runs a user's operator, which may change an array in place. */
  function runsUserCode(term: Term): boolean {
    if (!('operands' in term)) return false;
    if (!verdicts.has(term))
      verdicts.set(
        term,
        (term.kind === 'call' && !isOperation(term)) || term.operands.some(runsUserCode),
      );
    return verdicts.get(term)!;
  }

  /** `term` with a parameter in place of each input of the run, which it adds to `inputs`. */
  function gather(term: Term, inputs: Term[], mayWait = true): Term {
    if (term.kind === 'number') return term;
    if (isOperation(term) && mayWait) {
      const [left, right] = term.operands as [Term, Term?];
      const first = gather(left, inputs, !right || !runsUserCode(right));
      return { ...term, operands: right ? [first, gather(right, inputs)] : [first] };
    }
    const index = inputs.findIndex(
      (input) =>
        input.kind === 'parameter' && term.kind === 'parameter' && input.index === term.index,
    );
    return { kind: 'parameter', index: index < 0 ? inputs.push(visit(term)) - 1 : index };
  }

  function visit(term: Term): Term {
    if (!('operands' in term)) return term;
    if (!isOperation(term)) return { ...term, operands: term.operands.map(visit) };
    const operands: Term[] = [];
    return { kind: 'call', operator: fused(gather(term, operands), symbols), operands };
  }

  return visit(whole);
}
