// The loader with shared helpers, as a plugin of webpack or Rspack.
import { SOURCE_NAME } from '../../core/endings';
import { defaultExport } from '../../project/defaultExport';
import { runningVersionOf } from '../../project/peers';
import { tooOld } from '../../project/supported';
import * as helpers from './sharedHelpers';

interface Compiler {
  /** webpack 4 lacks it. */
  readonly webpack?: object;
  readonly options: { module: { rules: unknown[] }; resolve: { alias?: object } };
}

function apply({ webpack, options: { module, resolve } }: Compiler): void {
  if (!webpack) throw tooOld('ts-with/webpack', 'webpack', runningVersionOf('webpack'));
  const use = { loader: require.resolve('./loader'), options: { helpersFrom: helpers.SPECIFIER } };
  module.rules.push({ test: SOURCE_NAME, enforce: 'pre', use: [use] });
  resolve.alias = Array.isArray(resolve.alias)
    ? [...(resolve.alias as object[]), { name: helpers.SPECIFIER, alias: helpers.PATH }]
    : { ...resolve.alias, [helpers.SPECIFIER]: helpers.PATH };
}

export = defaultExport(() => ({ apply: apply as (compiler: unknown) => void }));
