import { defaultExport } from '../../project/defaultExport';
import esbuild from './esbuild';
import { rollupPlugin, type Plugin } from './rollupPlugin';

interface ConfigContext {
  readonly meta?: { readonly rolldownVersion?: string };
}

/** The dev server scans the sources for dependencies with a bundler that runs no Vite plugins. */
function config(this: ConfigContext | undefined): object {
  const optimizeDeps = this?.meta?.rolldownVersion
    ? { rolldownOptions: { plugins: [rollupPlugin()] } }
    : { esbuildOptions: { plugins: [esbuild()] } };
  return { optimizeDeps };
}

export = defaultExport((): Plugin => Object.assign(rollupPlugin(), { config }));
