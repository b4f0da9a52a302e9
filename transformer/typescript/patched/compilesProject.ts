import { isTypeScript } from '../../core/endings';

/** With one of these, tsc prints something and compiles nothing. */
export const INFORMS = /^--?(?:init|showConfig|listFilesOnly|version|help|all|h|\?|lsp)$/i;

/** Whether an argument names a TypeScript file. One from a script may still have its quotes. */
export function namesTypeScript(arg: string): boolean {
  return isTypeScript(arg.replace(/["']$/, ''));
}

/** Whether `ts-with build` can take the place of `tsc` with these arguments. */
export function compilesProject(args: readonly string[]): boolean {
  if (args.join() === '-v') return false;
  return !args.some((arg) => INFORMS.test(arg) || namesTypeScript(arg));
}
