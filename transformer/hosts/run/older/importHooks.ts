// The hooks of `module.register`, which run in a thread of their own and serve only `import`.
import type { InitializeHook, LoadHook, ResolveFnOutput, ResolveHook } from 'node:module';
import type { MessagePort } from 'node:worker_threads';
import { compile, declaredFormat } from '../../../typescript/transpile/compile';
import { isStartedByTsx, showToTsx } from '../otherLoaders';
import { followMain } from '../sources';
import { recover, redirect, renew, sourcePathOf, withJsonType } from '../urls';
import { facade } from './facade';
import { Ledger } from './Ledger';

let ledger: Ledger;
let entry: string | undefined;

export const initialize: InitializeHook<{ port: MessagePort; main?: string }> = ({
  port,
  main,
}) => {
  ledger = new Ledger(port);
  followMain(main);
};

export const resolve: ResolveHook = async (specifier, context, next) => {
  const redirected = redirect(specifier, context);
  let found: ResolveFnOutput;
  try {
    found = await next(redirected, context);
  } catch (error) {
    found = await next(recover(error, specifier, context), context);
  }
  if (!context.parentURL) entry = found.url;
  const renewed = renew(found, context);
  return withJsonType(renewed ? await next(renewed, context) : found, context);
};

export const load: LoadHook = async (url, context, next) => {
  const path = sourcePathOf(url, context.importAttributes);
  if (!path) return next(url, context);
  if (isStartedByTsx()) await showToTsx(() => next(url, context));
  // Without a source, `require` loads it, as the main module.
  const asMain = { format: 'commonjs', shortCircuit: true } as const;
  if (url === entry && declaredFormat(path) === 'commonjs') return asMain;
  const { format, code } = compile(path);
  if (url === entry && format === 'commonjs') return asMain;
  const isRequired = format === 'commonjs' || ledger.hasOther(path);
  if (!isRequired) ledger.add(path);
  const source = isRequired ? facade(path, format === 'module') : code;
  return { format: 'module', source, shortCircuit: true };
};
