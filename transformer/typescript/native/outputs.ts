// Makes TypeScript 7's output speak of the user's text. It has no transformers, so this edits what it wrote.
import { isDeclaration, isSourceMap, outputsOf, withoutEnding } from '../../core/endings';
import type { Expansion } from '../../core/expansion/Expansion';
import type { SourceMap } from '../../core/expansion/sourceMap';
import { restoreOutput } from '../../core/mapping/outputMaps';
import { parentOf } from '../../project/paths';
import type { Options } from '../builds/projects';
import { plainScript } from './plainScript';

/** The outputs of a file, in one project, that may need restoring. */
export function outputsToRestore(
  { fileName, isModule }: Expansion,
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
    ...scripts.flatMap((path) => [path, `${path}.map`]),
    ...(options.declarationMap ? [`${declaration}.map`] : []),
    ...((options.declaration || options.composite) && !isModule ? [declaration] : []),
  ];
}

/** The top level of a script is global, so its helpers are declared, after all of the user's own. */
function undeclareHelpers(text: string, { names }: Expansion): string {
  const start = text.search(
    new RegExp(`(?<=^\uFEFF?)(?:declare function|type) ${names.prefix}`, 'm'),
  );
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

function restoreScript(
  script: OutputFile,
  map: OutputFile | undefined,
  expansion: Expansion,
): OutputFile[] {
  const { text, changes } = plainScript(script.text, expansion.names);
  return [...(map ? [map] : []), { ...script, text }].map(({ path, text }) => ({
    path,
    text: restoreOutput(path, text, () => [expansion], changes),
  }));
}

export interface OutputFile {
  readonly path: string;
  readonly text: string;
}

/** Restores outputs as the compiler gives them. A script and its map change together, so each waits for the other. */
export class Restorer {
  readonly #waiting = new Map<string, OutputFile>();

  /** Gives what is now ready to be written. */
  take(output: OutputFile, expansion: Expansion): OutputFile[] {
    const { path, text } = output;
    if (isDeclaration(path))
      return [expansion.isModule ? output : { path, text: undeclareHelpers(text, expansion) }];
    const isMap = isSourceMap(path);
    const mapped = isMap ? withoutEnding(path) : path;
    if (isDeclaration(mapped)) {
      const restored = restoreOutput(path, text, () => [expansion]);
      return [{ path, text: expansion.isModule ? restored : withoutHelperLines(restored) }];
    }
    // The compiler ends no line after this comment, as it does after one of the user's.
    const hasMap = /^\/\/# sourceMappingURL=(?!data:)/.test(text.slice(text.lastIndexOf('\n') + 1));
    if (!isMap && !hasMap) return restoreScript(output, undefined, expansion);

    const other = this.#waiting.get(mapped);
    if (!other) {
      this.#waiting.set(mapped, output);
      return [];
    }
    this.#waiting.delete(mapped);
    return isMap
      ? restoreScript(other, output, expansion)
      : restoreScript(output, other, expansion);
  }
}
