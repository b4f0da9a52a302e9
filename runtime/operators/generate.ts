import type { OperationSymbol } from './parse.js';
import type { Term } from './resolve.js';
import type { Operator } from './table.js';

let serial = 0;

function nativeCode(symbol: OperationSymbol, [a, b]: string[]): string {
  if (symbol === 'unary -') return `-${a}`;
  // The plus makes the key a number, so that no argument can name a property.
  return symbol === '[]' ? `${a}[+${b}]` : `${a} ${symbol} ${b}`;
}

/**
 * Compiles `term` to JavaScript made of numbers and names of our own: `p0` for a parameter, `f0`
 * for an operator, `t0` for a partial result. Throws where code generation is forbidden.
 */
export function generate(term: Term, parameterCount: number): Operator {
  const operators = new Map<Operator, string>();
  const temporaries = new Set<string>();
  const statements: string[] = [];

  // One statement an operation, because the engine's parser overflows on deeply nested code.
  function emit(node: Term, slot: number): string {
    if (node.kind === 'number') return String(node.value);
    if (node.kind === 'parameter') return `p${node.index}`;
    const operands = node.operands.map((operand, i) => emit(operand, slot + i));
    if (node.kind === 'call' && !operators.has(node.operator)) {
      operators.set(node.operator, `f${operators.size}`);
    }
    const code =
      node.kind === 'call'
        ? `${operators.get(node.operator)}(${operands.join(', ')})`
        : nativeCode(node.symbol, operands);
    temporaries.add(`t${slot}`);
    statements.push(`t${slot} = ${code};`);
    return `t${slot}`;
  }

  const result = emit(term, 0);
  const parameters = Array.from({ length: parameterCount }, (_, i) => `p${i}`);
  // Functions with the same text share type feedback, which stops V8 inlining their operators.
  const source = `'use strict'; // ${serial++}
    const [${[...operators.values()].join(', ')}] = operators;
    return function compiled(${parameters.join(', ')}) {
      ${temporaries.size ? `var ${[...temporaries].join(', ')};` : ''}
      ${statements.join('\n')}
      return ${result};
    };`;
  // eslint-disable-next-line @typescript-eslint/no-implied-eval -- the source has none of the user's text
  const link = new Function('operators', source) as (operators: Operator[]) => Operator;
  return link([...operators.keys()]);
}
