import { withContext } from '../contextlib/withContext.js';
import { wrongArgument } from '../protocol/arguments.js';
import { isContextManager } from '../protocol/guards.js';
import { numbers, type Compiled, type OperatorContext } from './OperatorContext.js';

/** `with (context as ops) { return ops.compile(expression, parameters); }` */
export function compile<Value = number, const Names extends readonly string[] = readonly ['x']>(
  expression: string,
  context: OperatorContext<Value> = numbers as OperatorContext<Value>,
  parameters?: Names,
): Compiled<Value, Names> {
  if (!isContextManager(context))
    throw wrongArgument('compile', 'the context', 'an operator context', context);
  return withContext(context, (ops) => ops.compile(expression, parameters));
}
