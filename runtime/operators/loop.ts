import { generate } from './generate.js';
import type { BinarySymbol } from './parse.js';
import type { Term } from './Term.js';
import type { Operator } from './table.js';

/** What each element-wise operator does to its elements. */
export type Symbols = ReadonlyMap<Operator, BinarySymbol | 'unary -'>;

/** `number`, `Array` for a flat array of numbers, or the name of a typed array's class. */
export type Layout = string;

/** What one element-wise operation makes of its operands. */
function resultOf(a: Layout, b: Layout): Layout {
  const isAmong = (layout: Layout): boolean =>
    [a, b].every((one) => one === 'number' || one === layout);
  return ['number', 'Array', 'Float32Array'].find(isAmong) ?? 'Float64Array';
}

/** One loop for a run of operations. It takes a list of values with those layouts, and their length. */
export function loopFor(
  run: Term,
  symbols: Symbols,
  layouts: readonly Layout[],
): Operator | undefined {
  function onElements(term: Term): [Term, Layout] {
    if (term.kind !== 'call')
      return [term, term.kind === 'parameter' ? layouts[term.index]! : 'number'];
    const symbol = symbols.get(term.operator)!;
    const operands: Term[] =
      symbol === 'unary -' ? [{ kind: 'number', value: -1 }, ...term.operands] : term.operands;
    const [[a, left], [b, right]] = [onElements(operands[0]!), onElements(operands[1]!)];
    const exact: Term = {
      kind: 'native',
      symbol: symbol === 'unary -' ? '*' : symbol,
      operands: [a, b],
    };
    const layout = resultOf(left, right);
    // As it would be on its way through an array of its own.
    const rounded: Term = { kind: 'call', operator: Math.fround, operands: [exact] };
    return [layout === 'Float32Array' ? rounded : exact, layout];
  }

  const [term, layout] = onElements(run);
  if (layout === 'number') return undefined;
  const inputs = layouts.map((_, n) => `const v${n} = values[${n}];`);
  const elements = layouts.map((one, n) => `const p${n} = v${n}${one === 'number' ? '' : '[i]'};`);
  return generate(
    term,
    (statements, result) => `function fused(values, length) {
      ${inputs.join(' ')}
      const out = new ${layout}(length);
      for (let i = 0; i < length; i++) { ${elements.join(' ')} ${statements} out[i] = ${result}; }
      return out;
    }`,
  );
}
