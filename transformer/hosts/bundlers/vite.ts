import { defaultExport } from '../../project/defaultExport';
import { runningVersionOf } from '../../project/peers';
import { warnOfVersion } from '../../project/supported';
import { esbuildPlugin } from './esbuildPlugin';
import { rollupPlugin } from './rollupPlugin';

interface ConfigContext {
  readonly meta?: { readonly viteVersion?: string; readonly rolldownVersion?: string };
}

/** The dev server scans the sources for dependencies with a bundler that runs no Vite plugins. */
function config(this: ConfigContext | undefined): object {
  warnOfVersion('ts-with/vite', 'vite', this?.meta?.viteVersion ?? runningVersionOf('vite'));
  const optimizeDeps = this?.meta?.rolldownVersion
    ? { rolldownOptions: { plugins: [rollupPlugin()] } }
    : { esbuildOptions: { plugins: [esbuildPlugin()] } };
  return { optimizeDeps };
}

export = defaultExport((): { readonly name: string } => Object.assign(rollupPlugin(), { config }));
