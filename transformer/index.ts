export { expand } from './expansion/expand';
export type { Diagnostic, ExpandOptions, ExpandResult } from './expansion/expand';
export type { SourceMap } from './expansion/sourceMap';
export { transformProgram as default } from './hosts/tsPatch';
