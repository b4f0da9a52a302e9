// Makes TypeScript 7's output speak of the user's text. It has no transformers, so this edits text.
import { posix } from 'node:path';
import type { Expansion } from '../../../expansion/Expansion';
import type { SourceMap } from '../../../expansion/sourceMap';
import { restoreOutput } from '../../outputMaps';
import type { Projects } from '../projects';

const OUTPUT_ENDING = /\.(?:d\.([cm]?)ts|([cm]?)jsx?)(?:\.map)?$/;

/** The expansion that the file at `output` is compiled from, if there is one. */
export function expansionBehind(
  output: string,
  projects: Projects,
  expansions: ReadonlyMap<string, Expansion>,
): Expansion | undefined {
  const ending = OUTPUT_ENDING.exec(output);
  if (!ending) return undefined;
  const stem = output.slice(0, ending.index);
  const stems: string[] = [];
  for (const [configPath, { options }] of projects) {
    const { rootDir = posix.dirname(configPath), outDir, declarationDir = outDir } = options;
    const folder = ending[1] === undefined ? outDir : declarationDir;
    if (folder && stem.startsWith(`${folder}/`)) stems.push(rootDir + stem.slice(folder.length));
  }
  const format = ending[1] ?? ending[2];
  // Without a folder for output, and outside `rootDir`, it stands beside its source.
  return [...stems, stem]
    .flatMap((name) => (format ? [`${name}.${format}ts`] : [`${name}.ts`, `${name}.tsx`]))
    .map((name) => expansions.get(name))
    .find(Boolean);
}

/** The top level of a script is global, so its helpers are declared, after all of the user's own. */
function undeclareHelpers(text: string, { names }: Expansion): string {
  const start = text.search(new RegExp(`(?<=^\uFEFF?)type ${names.prefix}\\w+ = `, 'm'));
  if (start < 0) return text;
  const mapComment = text.indexOf('//# sourceMappingURL=', start);
  return text.slice(0, start) + (mapComment < 0 ? '' : text.slice(mapComment));
}

/** Drops the lines that mapped the helpers' declarations. Each now has one field, and no source. */
function withoutHelperLines(json: string): string {
  const map = JSON.parse(json) as SourceMap;
  const lines = map.mappings.split(';');
  while (lines.length > 0 && /^(?:[g-z\d+/]*[A-Za-f])?$/.test(lines.at(-1)!)) lines.pop();
  return JSON.stringify({ ...map, mappings: lines.join(';') });
}

export function restoreEmitted(path: string, text: string, expansion: Expansion): string {
  if (/\.d\.[cm]?ts$/.test(path)) return undeclareHelpers(text, expansion);
  const restored = restoreOutput(path, text, () => [expansion]);
  const declaredHelpers = !expansion.syntax.isModule && /\.d\.[cm]?ts\.map$/.test(path);
  return declaredHelpers ? withoutHelperLines(restored) : restored;
}
