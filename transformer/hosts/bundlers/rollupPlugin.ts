// The plugin that Rollup, Rolldown and Vite all take.
import { SOURCE_PATTERN } from '../../core/endings';
import { readText } from '../../project/files';
import { mayHaveBlocks } from '../../core/syntax/findBlocks';
import { SourceError } from '../../core/expandToRun';
import * as helpers from './sharedHelpers';
import { NOT_CODE, transform, type Transformed } from './transform';

const HELPERS_ID = '\0ts-with-helpers';

/** Users see no more of it than this, which fits every version of those bundlers. */
export interface Plugin {
  readonly name: string;
}

export interface Context {
  resolve(id: string, importer: string, options: object): Promise<{ external: unknown } | null>;
}

/** Where the helpers would stay out of the output, each file keeps its own. */
export async function transformModule(
  context: Context,
  source: string,
  id: string,
): Promise<Transformed | undefined> {
  if (NOT_CODE.test(id) || !mayHaveBlocks(source)) return undefined;
  const file = id.replace(/\?.*/, '');
  const resolved = await context.resolve(helpers.SPECIFIER, id, { skipSelf: false });
  try {
    return transform(source, file, resolved?.external ? {} : { helpersFrom: helpers.SPECIFIER });
  } catch (error) {
    if (!(error instanceof SourceError)) throw error;
    // Rollup and Vite draw a code frame from these.
    const { line, column } = error.diagnostics[0]!;
    throw Object.assign(error, { id: file, loc: { file, line, column: column - 1 } });
  }
}

export const SOURCE_IDS = { id: new RegExp(`^[^?]*${SOURCE_PATTERN}([?]|$)`) };

export function loadHelpers(id: string): string | undefined {
  return id === HELPERS_ID ? readText(helpers.PATH) : undefined;
}

/** Older versions ignore `filter`, so each handler tests too. */
export function rollupPlugin(): Plugin & Record<string, unknown> {
  return {
    name: 'ts-with',
    enforce: 'pre',
    resolveId: {
      filter: { id: helpers.SPECIFIER_PATTERN },
      handler: (id: string) => (id === helpers.SPECIFIER ? HELPERS_ID : undefined),
    },
    load: { filter: { id: /ts-with-helpers$/ }, handler: loadHelpers },
    transform: {
      filter: SOURCE_IDS,
      handler(this: Context, source: string, id: string, meta?: { moduleType?: string }) {
        const isData = /^(?:text|base64|dataurl|binary|asset)$/.test(meta?.moduleType ?? '');
        return isData || !SOURCE_IDS.id.test(id) ? undefined : transformModule(this, source, id);
      },
    },
  };
}
