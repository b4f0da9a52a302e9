// The hooks of `module.register`, which run in a thread of their own and serve only `import`.
import type { InitializeHook, LoadHook, ResolveHook } from 'node:module';
import type { MessagePort } from 'node:worker_threads';
import { compile, declaredFormat } from '../../../typescript/transpile/compile';
import { recover, redirect, sourcePathOf, withJsonType } from '../urls';
import { facade } from './facade';
import { Ledger } from './Ledger';

let ledger: Ledger;
let entry: string | undefined;

export const initialize: InitializeHook<MessagePort> = (port) => {
  ledger = new Ledger(port);
};

export const resolve: ResolveHook = async (specifier, context, next) => {
  const redirected = redirect(specifier, context);
  try {
    const found = await next(redirected, context);
    if (!context.parentURL) entry = found.url;
    return withJsonType(found, context);
  } catch (error) {
    return next(recover(error, context), context);
  }
};

export const load: LoadHook = (url, context, next) => {
  const path = sourcePathOf(url, context.importAttributes);
  if (!path) return next(url, context);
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
