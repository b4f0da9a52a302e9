import { transformProgram } from './hosts/tsPatch';

export { expand } from './expansion/expand';
export type { Diagnostic, ExpandOptions, ExpandResult } from './expansion/expand';
export type { SourceMap } from './expansion/sourceMap';

/** For ts-patch to call. Its type names none of TypeScript's, which version 7 does not have. */
const plugin: (...args: never) => unknown = transformProgram;
export default plugin;
