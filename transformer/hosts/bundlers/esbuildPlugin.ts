// The plugin that esbuild takes, by itself and inside Vite and tsup.
import { basename } from 'node:path';
import type { PluginBuild } from 'esbuild';
import { endingOf, SOURCE_NAME, syntaxOf } from '../../core/endings';
import { readText } from '../../project/files';
import { inlineMap } from '../../core/mapping/outputMaps';
import { satisfies } from '../../project/supported';
import * as helpers from './sharedHelpers';
import { NOT_CODE, transform } from './transform';

const NAME = 'ts-with';

/** esbuild finds a map's sources from the file's folder, and takes `C:` for the name of a folder there. */
function sourceName(path: string, { esbuild }: Partial<PluginBuild>): string {
  const takesUrls = !!esbuild && satisfies(esbuild.version, '>=0.25');
  return takesUrls ? encodeURIComponent(basename(path)) : basename(path);
}

function setup(build: PluginBuild): void {
  build.onResolve({ filter: helpers.SPECIFIER_PATTERN }, () => ({
    path: 'helpers',
    namespace: NAME,
  }));
  build.onLoad({ filter: /^/, namespace: NAME }, () => ({ contents: readText(helpers.PATH) }));
  build.onLoad({ filter: SOURCE_NAME, namespace: 'file' }, (args) => {
    const { path, suffix } = args;
    // The oldest versions have no import attributes.
    const type = (args as { with?: { type?: string } }).with?.type;
    const { bundle, loader: loaders } = build.initialOptions;
    const loader = loaders?.[endingOf(path)] ?? syntaxOf(path);
    if (type || NOT_CODE.test(suffix) || !loader.startsWith('ts')) return undefined;
    const result = transform(
      readText(path),
      path,
      bundle ? { helpersFrom: helpers.SPECIFIER } : {},
    );
    if (!result) return undefined;
    const map = { ...result.map, sources: [sourceName(path, build)] };
    return { contents: `${result.code}\n${inlineMap(map)}`, loader };
  });
}

export function esbuildPlugin(): { name: string; setup: (build: PluginBuild) => void } {
  return { name: NAME, setup };
}
