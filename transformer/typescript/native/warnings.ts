// A build shows no checker, so the warnings come from a second program of each project.
import { findWarnings, isUnchecked } from '../../core/mapping/warnings';
import { entryOf } from '../../project/pluginEntry';
import type { Project, Projects } from '../builds/projects';
import { ERROR, WARNING, type Diagnostic, type Server, type Snapshot } from './api';
import { byFile, placeOf } from './diagnostics';
import type { Sources } from './Sources';

function checkedOf(projects: Projects): [string, Project][] {
  return [...projects].filter(
    ([, { fileNames, options }]) => fileNames.length > 0 && !options.noCheck,
  );
}

export function openProjects(server: Server, projects: Projects): Snapshot {
  return server.createSnapshot({ openProjects: checkedOf(projects).map(([path]) => path) });
}

/** They are errors in a project whose plugin entry says `strict`. */
export function warningsOf(
  snapshot: Snapshot,
  { projects, expansions }: Sources,
  paths: Iterable<string> = expansions.keys(),
): Diagnostic[] {
  const checked = checkedOf(projects);
  const warnings = [...paths].flatMap((fileName) => {
    const expansion = expansions.get(fileName);
    if (!expansion || isUnchecked(expansion)) return [];
    // A project also sees the sources of those that it references.
    const owners = checked.filter(([, { fileNames }]) => fileNames.includes(fileName));
    for (const [path, { options }] of owners.length > 0 ? owners : checked) {
      const project = snapshot.getConfiguredProject(path);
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
