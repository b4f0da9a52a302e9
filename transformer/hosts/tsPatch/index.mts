// For ES modules, so that Node and bundlers see the same names.
export { default, expand } from './index.js';
export type { Diagnostic, ExpandOptions, ExpandResult, SourceMap } from './index.js';
