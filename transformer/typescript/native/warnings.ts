// A build shows no checker, so the warnings come from a second program of each project. Emitting from that
// program instead would be no quicker: it checks on one thread.
import { findWarnings, isUnchecked } from '../../core/warnings';
import { entryOf } from '../../project/pluginEntry';
import type { Project, Projects } from '../builds/projects';
import { ERROR, WARNING, type Diagnostic, type Server, type Snapshot } from './api';
import { byFile, placeOf } from './diagnostics';
import type { Sources } from './Sources';

function withSources(projects: Projects): [string, Project][] {
  return [...projects].filter(([, { fileNames }]) => fileNames.length > 0);
}

export function openProjects(server: Server, projects: Projects): Snapshot {
  return server.createSnapshot({ openProjects: withSources(projects).map(([path]) => path) });
}

/**
 * They are errors in a project whose plugin entry says `strict`.
 *
 * @param snapshot Called only if there is a block to ask about.
 */
export function warningsOf(
  snapshot: () => Snapshot,
  { projects, expansions }: Sources,
  paths: Iterable<string> = expansions.keys(),
): Diagnostic[] {
  const all = withSources(projects);
  const warnings = [...paths].flatMap((fileName) => {
    const expansion = expansions.get(fileName);
    if (!expansion || isUnchecked(expansion)) return [];
    // A project also sees the sources of those that it references.
    const owners = all.filter(([, { fileNames }]) => fileNames.includes(fileName));
    for (const [path, { options }] of owners.length > 0 ? owners : all) {
      if (options.noCheck) continue;
      const project = snapshot().getConfiguredProject(path);
      const file = project?.program.getSourceFile(fileName);
      if (!file) continue;
      const category = entryOf(options).strict ? ERROR : WARNING;
      return findWarnings(expansion, file, project!.checker).map((warning) => ({
        category,
        code: warning.code,
        text: warning.message,
        ...placeOf(expansion, warning),
      }));
    }
    return [];
  });
  return warnings.sort(byFile);
}
