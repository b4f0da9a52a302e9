// One copy of the helpers for a whole bundle, as a module that only the plugin knows.
import type { UnpluginBuildContext } from 'unplugin';
import { readText } from '../../files';
import { packageRoot } from '../../version';

/** It looks like a file of the project's, because builds of libraries leave every package out. */
export const SPECIFIER = './_with_helpers.js';
export const ID = '\0ts-with-helpers';

export function load(): string {
  return readText(`${packageRoot}/dist/helpers/index.mjs`);
}

interface Context extends UnpluginBuildContext {
  resolve?(
    specifier: string,
    importer: string,
    options: object,
  ): Promise<{ external: unknown } | null>;
}

/** Whether the module would end up in the output. If not, each file keeps its own copy. */
export async function isBundled(context: Context, importer: string): Promise<boolean> {
  const native = context.getNativeBuildContext?.();
  if (native?.framework === 'esbuild')
    return !!(native.build as { initialOptions: { bundle?: boolean } }).initialOptions.bundle;
  return !(await context.resolve?.(SPECIFIER, importer, { skipSelf: false }))?.external;
}
