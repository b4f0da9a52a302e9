import { createEsbuildPlugin, createRollupPlugin, createVitePlugin } from 'unplugin';
import { defaultExport, plugin } from './plugin';

interface ConfigContext {
  readonly meta?: { readonly rolldownVersion?: string };
}

/** The dev server scans the sources for dependencies with a bundler that runs no Vite plugins. */
function config(this: ConfigContext | undefined): object {
  const optimizeDeps = this?.meta?.rolldownVersion
    ? { rolldownOptions: { plugins: [createRollupPlugin(plugin)(undefined)] } }
    : { esbuildOptions: { plugins: [createEsbuildPlugin(plugin)(undefined)] } };
  return { optimizeDeps };
}

export = defaultExport(
  createVitePlugin<undefined, false>(() => ({ ...plugin(), vite: { config } })),
);
