import type { UnpluginBuildContext, UnpluginOptions } from 'unplugin';
import { sourceMapOf, type SourceMap } from '../../expansion/sourceMap';
import { inlineMap } from '../../mapping/outputMaps';
import { mayHaveBlocks } from '../../syntax/findBlocks';
import { expandToRun, SourceError } from '../expandToRun';
import * as helpers from './sharedHelpers';

/** Vite adds queries of its own to a module; with these it is no longer code. */
const NOT_CODE = /[?&](?:raw|url|worker|sharedworker)(?:&|$)/;

/** webpack's esbuild-loader drops the map that it is handed, but esbuild reads one from the code. */
function needsInlineMap(context: UnpluginBuildContext): boolean {
  const native = context.getNativeBuildContext?.() as
    { loaderContext?: { loaders: { path: string }[] } } | undefined;
  return !!native?.loaderContext?.loaders.some(({ path }) => path.includes('esbuild-loader'));
}

async function transform(
  this: UnpluginBuildContext,
  source: string,
  id: string,
): Promise<{ code: string; map: SourceMap } | undefined> {
  if (!mayHaveBlocks(source)) return undefined;
  const file = id.replace(/\?.*/, '');
  const helpersFrom = (await helpers.isBundled(this, id)) ? helpers.SPECIFIER : undefined;
  try {
    const expansion = expandToRun(source.replace(/^\uFEFF/, ''), file, helpersFrom);
    if (!expansion) return undefined;
    const map = sourceMapOf(expansion);
    return { code: expansion.code + (needsInlineMap(this) ? `\n${inlineMap(map)}` : ''), map };
  } catch (error) {
    if (!(error instanceof SourceError)) throw error;
    // Rollup and Vite draw a code frame from these.
    const { line, column } = error.diagnostics[0]!;
    throw Object.assign(error, { id: file, loc: { file, line, column: column - 1 } });
  }
}

/** Expands blocks and leaves TypeScript, for the bundler's own TypeScript step to take next. */
export function plugin(): UnpluginOptions {
  return {
    name: 'ts-with',
    enforce: 'pre',
    transform: {
      filter: { id: { include: /^[^?]*\.(?:tsx|[cm]?ts)(?:\?|$)/, exclude: NOT_CODE } },
      handler: transform,
    },
    resolveId: { filter: { id: /^\.\/_with_helpers\.js$/ }, handler: () => helpers.ID },
    load: { filter: { id: /ts-with-helpers$/ }, handler: helpers.load },
    esbuild: {
      onResolveFilter: /^\.\/_with_helpers\.js$/,
      onLoadFilter: /\.(?:tsx|[cm]?ts)$|ts-with-helpers$/,
    },
  };
}

/** Lets `import x from`, `require(…)` and `require(…).default` all give `factory`. */
export function defaultExport<T extends object>(factory: T): T & { default: T } {
  return Object.assign(factory, { default: factory });
}
