import { dirname, resolve } from 'node:path';
import type { PathsMatcher, TsConfigResult } from 'get-tsconfig';
import { configPathOf, findUp, readText } from './files';
import { readConfig } from './configs/readConfig';

export interface Project extends TsConfigResult {
  readonly matchPaths: PathsMatcher | null;
}

const library = (): typeof import('get-tsconfig') =>
  require('get-tsconfig') as typeof import('get-tsconfig');

const projects = new Map<string, Project>();
const owners = new Map<string, Project | undefined>();

function read(path: string): Project {
  if (!projects.has(path)) {
    const found = { path, config: readConfig(path) };
    projects.set(path, { ...found, matchPaths: library().createPathsMatcher(found) });
  }
  return projects.get(path)!;
}

/** `nearest`, and all that it references. */
export function* withReferences(nearest: Project): Generator<Project> {
  const projects = new Set([nearest]);
  for (const project of projects) {
    yield project;
    for (const { path } of project.config.references ?? [])
      projects.add(read(configPathOf(resolve(dirname(project.path), path))));
  }
}

function findOwner(nearest: Project, file: string): Project | undefined {
  for (const project of withReferences(nearest))
    if (library().createFilesMatcher(project)(file)) return project;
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
    const nearest = path === undefined ? undefined : read(path);
    owners.set(file, (nearest?.config.references && findOwner(nearest, file)) ?? nearest);
  }
  return owners.get(file);
}

export interface Package {
  readonly folder: string;
  readonly manifest: { name: string; type?: string; exports?: string };
}

const packages = new Map<string, Package | undefined>();

export function packageOf(file: string): Package | undefined {
  const start = dirname(file);
  if (!packages.has(start)) {
    const path = findUp(start, 'package.json');
    const manifest = path && (JSON.parse(readText(path)) as Package['manifest']);
    packages.set(start, manifest ? { folder: dirname(path), manifest } : undefined);
  }
  return packages.get(start);
}
