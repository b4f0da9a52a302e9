// What the syntax of JavaScript says about running it as CommonJS.
import { compileFunction } from 'node:vm';

/** What CommonJS gives each module. */
const PROVIDED = ['exports', 'require', 'module', '__filename', '__dirname'];

/** `import`, `export`, top-level `await`, `import.meta` and `const require` do not. */
export function runsAsCommonJs(code: string): boolean {
  try {
    compileFunction(code.replace(/^#!/, '//'), PROVIDED);
    return true;
  } catch {
    return false;
  }
}

/** A quick test, which errs on the side of yes. */
export function mentionsCommonJs(source: string): boolean {
  return /require|export\s*=|exports|__filename|__dirname/.test(source);
}

/** Whether the code uses something that only CommonJS provides, without asking `typeof` about it. */
export function needsCommonJs(code: string): boolean {
  const { freeNames } = require('./freeNames') as typeof import('./freeNames');
  const { used, tested } = freeNames(code, PROVIDED);
  return used.size > 0 && tested.size === 0;
}
