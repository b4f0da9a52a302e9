import { dirname, resolve } from 'node:path';
import type { FileMatcher, PathsMatcher, TsConfigResult } from 'get-tsconfig';
import { configPathOf, findUp, isFile, readText } from './files';
import { readConfig } from './configs/readConfig';

export interface Project extends TsConfigResult {
  readonly matchPaths: PathsMatcher | null;
  /** Whether `files` or `include` takes that file in. */
  lists(file: string): boolean;
}

const library = (): typeof import('get-tsconfig') =>
  require('get-tsconfig') as typeof import('get-tsconfig');

const projects = new Map<string, Project>();
const owners = new Map<string, Project | undefined>();

export function projectAt(path: string): Project {
  if (!projects.has(path)) {
    const found = { path, config: readConfig(path) };
    let matchFile: FileMatcher | undefined;
    projects.set(path, {
      ...found,
      matchPaths: library().createPathsMatcher(found),
      lists: (file) => !!(matchFile ??= library().createFilesMatcher(found))(file),
    });
  }
  return projects.get(path)!;
}

/** `nearest`, and all that it references. One that is missing is the compiler's to report. */
export function* withReferences(nearest: Project): Generator<Project> {
  const projects = new Set([nearest]);
  for (const project of projects) {
    yield project;
    for (const { path } of project.config.references ?? []) {
      const configPath = configPathOf(resolve(dirname(project.path), path));
      if (isFile(configPath)) projects.add(projectAt(configPath));
    }
  }
}

const references = new WeakMap<Project, readonly Project[]>();

/** All that `tsc -b` builds before `project`. */
export function referencesOf(project: Project): readonly Project[] {
  if (!references.has(project)) references.set(project, [...withReferences(project)].slice(1));
  return references.get(project)!;
}

function findOwner(nearest: Project, file: string): Project | undefined {
  for (const project of withReferences(nearest)) if (project.lists(file)) return project;
  return undefined;
}

/** For a process that outlives a change to a configuration. */
export function forgetProjects(): void {
  projects.clear();
  owners.clear();
}

/** The nearest tsconfig.json, unless one that it references has the file and it does not. */
export function projectOf(file: string): Project | undefined {
  if (!owners.has(file)) {
    const path = findUp(dirname(file), 'tsconfig.json');
    const nearest = path === undefined ? undefined : projectAt(path);
    owners.set(file, (nearest?.config.references && findOwner(nearest, file)) ?? nearest);
  }
  return owners.get(file);
}

export interface NearestPackage {
  readonly folder: string;
  readonly manifest: { name: string; type?: string; main?: string; exports?: string };
}

const packages = new Map<string, NearestPackage | undefined>();

export function packageOf(file: string): NearestPackage | undefined {
  const start = dirname(file);
  if (!packages.has(start)) {
    const path = findUp(start, 'package.json');
    const manifest = path && (JSON.parse(readText(path)) as NearestPackage['manifest']);
    packages.set(start, manifest ? { folder: dirname(path), manifest } : undefined);
  }
  return packages.get(start);
}
