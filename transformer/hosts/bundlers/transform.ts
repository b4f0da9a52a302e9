// Expands blocks and leaves TypeScript, for the bundler's own TypeScript step to take next.
import { Expansion } from '../../core/expansion/Expansion';
import type { ExpansionOptions } from '../../core/expansion/options';
import { sourceMapOf, type SourceMap } from '../../core/expansion/sourceMap';
import { refuseFaults } from '../../core/expandToRun';

/** Bundlers add queries of their own to a module; with these it is no longer code. */
export const NOT_CODE = /[?&](?:raw|url|worker|sharedworker)(?:&|$)/;

export interface Transformed {
  readonly code: string;
  readonly map: SourceMap;
}

export function expandModule(
  source: string,
  path: string,
  options: Partial<ExpansionOptions>,
): Expansion | undefined {
  const text = source.replace(/^\uFEFF/, '');
  return refuseFaults(Expansion.of(text, path, { shape: 'plain', ...options }));
}

export function withMap(expansion: Expansion): Transformed {
  return { code: expansion.code, map: sourceMapOf(expansion) };
}

export function transform(...module: Parameters<typeof expandModule>): Transformed | undefined {
  const expansion = expandModule(...module);
  return expansion && withMap(expansion);
}
