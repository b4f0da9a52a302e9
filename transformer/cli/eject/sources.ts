// Finds the sources to convert: all that lie in the packages, and all that these compile from elsewhere.
import { dirname, sep } from 'node:path';
import { isCode, isExpandable, isJson } from '../../core/endings';
import { findBlocks } from '../../core/syntax/findBlocks';
import { findUp, realPathOf } from '../../project/files';
import { projectOf, type Project } from '../../project/projectOf';
import { importedBy, specifiersIn } from './imported';
import { listedBy, projectsOf } from './projects';
import { Reader } from './Reader';

export interface FoundSource {
  /** The real one. */
  readonly path: string;
  /** The path by which the compiler comes to it, and from which it looks for packages. */
  readonly seenAs: string;
  /** The first that compiles it. */
  readonly project: Project | undefined;
}

export interface Found {
  /** Those that can be read, with blocks or without. */
  readonly sources: readonly FoundSource[];
  /** The files with blocks that are ignored, and that nothing lists or imports. */
  readonly copies: readonly string[];
  readonly projects: readonly Project[];
  /** What could not be read. */
  readonly notes: readonly string[];
}

export function isIn(folders: readonly string[], path: string): boolean {
  return folders.some((folder) => (path + sep).startsWith(folder + sep));
}

/** The files that some first ones lead to by their imports. */
class Reach {
  /** By real path. */
  readonly files = new Map<string, FoundSource>();
  readonly #specifiers = new Map<string, readonly string[]>();
  /** An import may mean another file in each project. */
  readonly #followed = new Map<Project | undefined, Set<string>>();

  constructor(private readonly reader: Reader) {}

  follow(first: string, project: Project | undefined): void {
    const followed = this.#followed.get(project) ?? new Set();
    this.#followed.set(project, followed);
    const pending = [first];
    for (const seenAs of pending) {
      const path = realPathOf(seenAs);
      if (followed.has(path)) continue;
      followed.add(path);
      if (!this.#specifiers.has(path)) this.#read({ path, seenAs, project });
      // The compiler looks from a link's own place, and a bundler from the place that it leads to.
      for (const importer of new Set([seenAs, path]))
        for (const specifier of this.#specifiers.get(path)!)
          pending.push(...importedBy(specifier, importer, project));
    }
  }

  #read(source: FoundSource): void {
    const text = this.reader.text(source.path);
    this.#specifiers.set(source.path, text ? specifiersIn(text, source.path) : []);
    if (text) this.files.set(source.path, source);
  }
}

/** @param isIgnored Whether a file counts only if a project lists it, or another file imports it. */
export function findSources(
  folders: readonly string[],
  isIgnored: (path: string) => boolean,
): Found {
  const reader = new Reader();
  const files = folders
    .filter((folder, index) => !isIn(folders.slice(0, index), folder))
    .flatMap((folder) => reader.filesIn(folder, (_, entry) => !entry.isSymbolicLink()));
  const kept = files.filter((path) => (isCode(path) || isJson(path)) && !isIgnored(path));
  const projects = projectsOf(folders, kept, reader);

  const reach = new Reach(reader);
  for (const project of projects)
    for (const path of listedBy(project, reader).filter(isCode)) reach.follow(path, project);
  const nearest = (path: string): Project | undefined => {
    const configPath = findUp(dirname(path), 'tsconfig.json');
    return configPath ? reader.attempt(configPath, () => projectOf(path)) : undefined;
  };
  for (const path of kept.filter(isCode))
    if (!reach.files.has(realPathOf(path))) reach.follow(path, nearest(path));

  const isCopy = (path: string): boolean =>
    !reach.files.has(realPathOf(path)) && !!findBlocks(reader.text(path) ?? '', path);
  return {
    sources: [...reach.files.keys()]
      .filter(isExpandable)
      .sort()
      .map((path) => reach.files.get(path)!),
    copies: files.filter(isExpandable).filter(isCopy),
    projects,
    notes: [...reader.notes],
  };
}
