// The hooks of `module.registerHooks`, which serve `import` and `require` alike.
import type {
  LoadFnOutput,
  LoadHookContext,
  ResolveFnOutput,
  ResolveHookContext,
} from 'node:module';
import { compile } from '../../typescript/transpile/compile';
import { isStartedByTsx, showToTsx } from './otherLoaders';
import { recover, redirect, renew, sourcePathOf, withJsonType } from './urls';

type Hook<Context, Result> = (
  input: string,
  context: Context,
  next: (input: string, context: Context) => Result,
) => Result;

export const resolve: Hook<ResolveHookContext, ResolveFnOutput> = (specifier, context, next) => {
  const redirected = redirect(specifier, context);
  let found: ResolveFnOutput;
  try {
    found = next(redirected, context);
  } catch (error) {
    found = next(recover(error, specifier, context), context);
  }
  const renewed = renew(found, context);
  return withJsonType(renewed ? next(renewed, context) : found, context);
};

/** @param isAlone Whether the process has no other loader, which must not see the user's text. */
export function loadHook(isAlone: boolean): Hook<LoadHookContext, LoadFnOutput> {
  return (url, context, next) => {
    const path = sourcePathOf(url, context.importAttributes);
    if (!path) return next(url, context);
    if (!isAlone && isStartedByTsx()) void showToTsx(() => next(url, context));
    const { format, code } = compile(path);
    try {
      // Some versions give CommonJS a lesser `require`, unless the result began as Node's own.
      if (isAlone) return { ...next(url, { ...context, format }), format, source: code };
    } catch {
      // The file was just read, so this is a loader such as `tsx/esm`, which cannot parse a block.
    }
    return { format, source: code, shortCircuit: true };
  };
}
