// Makes TypeScript 7's output speak of the user's text. It has no transformers, so this edits what it wrote.
import { isDeclaration, outputsOf, withoutEnding } from '../../core/endings';
import type { Expansion } from '../../core/expansion/Expansion';
import type { SourceMap } from '../../core/expansion/sourceMap';
import { restoreOutput } from '../../core/mapping/outputMaps';
import { parentOf } from '../../project/paths';
import type { Options } from '../builds/projects';

/** The outputs of a file, in one project, that can hold a source map or a helper's declaration. */
export function outputsToRestore(
  { fileName, syntax }: Expansion,
  configPath: string,
  options: Options,
): string[] {
  const { rootDir = parentOf(configPath), outDir, declarationDir = outDir } = options;
  // Without a folder for output, and outside `rootDir`, it stands beside its source.
  const into = (folder?: string): string =>
    folder && fileName.startsWith(`${rootDir}/`)
      ? folder + fileName.slice(rootDir.length)
      : fileName;
  const { scripts } = outputsOf(into(outDir));
  const { declaration } = outputsOf(into(declarationDir));
  return [
    ...(options.sourceMap ? scripts.map((path) => `${path}.map`) : []),
    ...(options.inlineSourceMap ? scripts : []),
    ...(options.declarationMap ? [`${declaration}.map`] : []),
    ...((options.declaration || options.composite) && !syntax.isModule ? [declaration] : []),
  ];
}

/** The top level of a script is global, so its helpers are declared, after all of the user's own. */
function undeclareHelpers(text: string, { names }: Expansion): string {
  const start = text.search(new RegExp(`(?<=^\uFEFF?)declare function ${names.prefix}`, 'm'));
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

export function restoredOutput(path: string, text: string, expansion?: Expansion): string {
  if (!expansion) return text;
  if (isDeclaration(path))
    return expansion.syntax.isModule ? text : undeclareHelpers(text, expansion);
  const restored = restoreOutput(path, text, () => [expansion]);
  const declaredHelpers = !expansion.syntax.isModule && isDeclaration(withoutEnding(path));
  return declaredHelpers ? withoutHelperLines(restored) : restored;
}
