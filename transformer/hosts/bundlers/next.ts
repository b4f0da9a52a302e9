// `ts-with/next`: wraps the configuration of Next.
import { requirePeer } from '../../peers';
import { defaultExport } from '../defaultExport';
import { preloading } from '../patched/preloading';
import webpackPlugin from './webpack';

interface WebpackConfig {
  plugins: object[];
}

interface Config {
  readonly turbopack?: { readonly rules?: Record<string, unknown> };
  readonly experimental?: { readonly useTypeScriptCli?: boolean };
  readonly webpack?: ((config: WebpackConfig, context: unknown) => WebpackConfig) | null;
}

type Source =
  Config | Promise<Config> | ((phase: string, context: Context) => Config | Promise<Config>);

interface Context {
  readonly defaultConfig: Config;
}

/** Turbopack calls into Node only for files that match, which is what keeps it fast. */
const RULE = {
  condition: { all: [{ not: 'foreign' }, { content: /\bwith\b/ }] },
  loaders: [{ loader: require.resolve('./loader'), options: { importHelpers: true } }],
};

function tsWith(source: object = {}): (phase: string, context: object) => Promise<object> {
  requirePeer('next/package.json', 'ts-with/next');
  return async (phase, context) => {
    const given = (await source) as Source;
    const config = await (typeof given === 'function' ? given(phase, context as Context) : given);
    if (phase === 'phase-production-build') {
      // Next checks types in a process of its own, with `tsc` or with the compiler's API.
      const { useTypeScriptCli } = {
        ...(context as Context).defaultConfig.experimental,
        ...config.experimental,
      };
      process.env.NODE_OPTIONS = preloading(useTypeScriptCli ? 'tsc' : 'typescript');
    }
    const rules = { '*.{ts,tsx,mts,cts}': [] as unknown, ...config.turbopack?.rules };
    rules['*.{ts,tsx,mts,cts}'] = [RULE, rules['*.{ts,tsx,mts,cts}']].flat();
    return {
      ...config,
      turbopack: { ...config.turbopack, rules },
      webpack(webpackConfig: WebpackConfig, options: unknown) {
        webpackConfig.plugins.push(webpackPlugin());
        return config.webpack?.(webpackConfig, options) ?? webpackConfig;
      },
    };
  };
}

export = defaultExport(tsWith);
