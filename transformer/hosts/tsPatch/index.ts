import { transformProgram } from './transformProgram';

export { expand } from '../../core/expansion/expand';
export type { Diagnostic, ExpandOptions, ExpandResult } from '../../core/expansion/expand';
export type { SourceMap } from '../../core/expansion/sourceMap';

/** For ts-patch to call. Its type names none of TypeScript's, which version 7 does not have. */
const plugin: (...args: never) => unknown = transformProgram;
export default plugin;
