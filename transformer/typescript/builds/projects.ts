import { isJson } from '../../core/endings';
import { joinPaths } from '../../project/paths';

/** The compiler options that ts-with itself reads. Every TypeScript spells them alike. */
export interface Options {
  readonly rootDir?: string;
  readonly outDir?: string;
  readonly declarationDir?: string;
  readonly tsBuildInfoFile?: string;
  readonly incremental?: boolean;
  readonly composite?: boolean;
  readonly noEmit?: boolean;
  readonly noEmitOnError?: boolean;
  readonly emitDeclarationOnly?: boolean;
  readonly noCheck?: boolean;
  readonly module?: number;
  readonly moduleDetection?: number;
  readonly strict?: boolean;
  readonly noImplicitAny?: boolean;
  readonly sourceMap?: boolean;
  readonly inlineSourceMap?: boolean;
  readonly declaration?: boolean;
  readonly declarationMap?: boolean;
  readonly pretty?: boolean;
  readonly preserveWatchOutput?: boolean;
  readonly listFiles?: boolean;
  readonly listEmittedFiles?: boolean;
  readonly plugins?: unknown;
}

/** A parsed tsconfig.json. */
export interface ParsedProject {
  readonly options: Options;
  readonly fileNames: readonly string[];
  readonly projectReferences?: readonly { readonly path: string }[];
}

/** By the paths of their tsconfig.json files. */
export type Projects = ReadonlyMap<string, ParsedProject>;

export function hasReferences(project: ParsedProject | undefined): boolean {
  return !!project?.projectReferences?.length;
}

/** The paths of the tsconfig.json files that a project names. */
function referencesOf({ projectReferences = [] }: ParsedProject): string[] {
  return projectReferences.map(({ path }) =>
    isJson(path) ? path : joinPaths(path, 'tsconfig.json'),
  );
}

/**
 * Projects and all that they reference, in the order of a build. One that `parse` cannot read is left to
 * the compiler.
 */
export function readProjects(
  configPaths: readonly string[],
  parse: (configPath: string) => ParsedProject | undefined,
): Projects {
  const projects = new Map<string, ParsedProject>();
  const seen = new Set<string>();
  function visit(path: string): void {
    if (seen.has(path)) return;
    seen.add(path);
    const project = parse(path);
    if (!project) return;
    referencesOf(project).forEach(visit);
    projects.set(path, project);
  }
  configPaths.forEach(visit);
  return projects;
}

const listed = new WeakMap<ParsedProject, ReadonlySet<string>>();

/** Whether the project's `files` or `include` takes that file in. */
export function lists(project: ParsedProject, path: string): boolean {
  if (!listed.has(project)) listed.set(project, new Set(project.fileNames));
  return listed.get(project)!.has(path);
}
