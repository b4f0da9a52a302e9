export { compile } from './compile.js';
export { elementwise, lift } from './elementwise.js';
export type { Elements } from './elementwise.js';
export { ExpressionError } from './ExpressionError.js';
export { numbers, OperatorContext, operators } from './OperatorContext.js';
export type { Compiled, OperatorScope } from './OperatorContext.js';
export { atomicOperation } from './registry.js';
export { symbolic } from './symbolic.js';
export type { Operator } from './table.js';
