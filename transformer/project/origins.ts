// From what the compiler writes, back to the source that it writes it from.
import { dirname, isAbsolute, join, relative, resolve } from 'node:path';
import {
  isExpandable,
  isInstalled,
  isJavaScript,
  isJson,
  scriptOf,
  sourcesOf,
} from '../core/endings';
import { isFile, realPathOf } from './files';
import { projectAt, projectOf, referencesOf, withReferences, type Project } from './projectOf';

export interface OutputOrigin {
  readonly source: string;
  /** Of the project that compiles it. */
  readonly configPath: string;
}

function isExpandableFile(path: string): boolean {
  return isExpandable(path) && isFile(path);
}

/** As in the compiler, `a.js` and `a` both mean `a.ts`, even where an old output lies beside it. */
export function sourceAt(path: string): string | undefined {
  if (isJavaScript(path)) return sourcesOf(path).find(isExpandableFile);
  const found = [path, ...sourcesOf(`${path}.js`)].find(isExpandableFile);
  if (found || ['', '.js', '.json'].some((end) => isFile(path + end))) return found;
  return sourcesOf(join(path, 'index.js')).find(isExpandableFile);
}

/** Where `output` may have come from, but for its ending. Nowhere if `project` does not write there. */
function placesOf(output: string, { path, config }: Project, into: string | undefined): string[] {
  if (!into) return [output];
  const inside = relative(into, output);
  if (inside.startsWith('..') || isAbsolute(inside)) return [];
  // Without `rootDir`, TypeScript 5 takes the folder that all sources share.
  const rootDir = config.compilerOptions?.rootDir;
  const roots = rootDir ? [rootDir] : ['.', ...(config.include ?? [])];
  return roots.map((root) => resolve(dirname(path), root.replace(/[^/]*\*.*/, ''), inside));
}

/** The source from which `project` builds that JavaScript, JSON or declaration file. */
export function sourceOfOutput(output: string, project: Project): string | undefined {
  const { outDir, declarationDir = outDir } = project.config.compilerOptions ?? {};
  const script = scriptOf(output);
  const places = placesOf(script ?? output, project, script ? declarationDir : outDir);
  const isTakenOver = (place: string): boolean =>
    place !== output && isFile(place) && (isJson(place) || project.lists(place));
  return places.map(sourceAt).find(Boolean) ?? places.find(isTakenOver);
}

/** Where `output` comes from, if one of these projects builds it. */
export function originAmong(output: string, projects: Iterable<Project>): OutputOrigin | undefined {
  for (const project of projects) {
    const source = sourceOfOutput(output, project);
    if (source && (isJson(source) || project.lists(source)))
      return { source, configPath: project.path };
  }
  return undefined;
}

/** The source of `output`, by the configurations that are found from where it would lie. */
export function sourceNear(output: string): string | undefined {
  const nearest = projectOf(output);
  for (const project of nearest ? withReferences(nearest) : []) {
    const source = sourceOfOutput(output, project);
    if (source) return source;
  }
  return sourceAt(output);
}

function originOfUnbuilt(declaration: string): OutputOrigin | undefined {
  const source = isFile(declaration) ? undefined : sourceNear(declaration);
  const project = source && projectOf(source);
  return project ? { source, configPath: project.path } : undefined;
}

/**
 * Where a declaration file comes from, if a build of that project would not read what the disk has:
 * it belongs to a referenced project, or to a package of the workspace that is not built.
 */
export function originOfDeclaration(path: string, configPath?: string): OutputOrigin | undefined {
  const real = realPathOf(path);
  if (isInstalled(real)) return undefined;
  const references = configPath ? referencesOf(projectAt(configPath)) : [];
  const origin = originAmong(real, references) ?? originOfUnbuilt(real);
  return origin?.configPath === configPath ? undefined : origin;
}
