// A build shows no checker, so the warnings come from a second program of each project.
import { findWarnings, isUnchecked } from '../../../mapping/warnings';
import { entryOf } from '../../pluginEntry';
import type { Projects } from '../projects';
import { ERROR, WARNING, type Diagnostic, type Server } from './api';
import { placeOf } from './diagnostics';
import type { Sources } from './Sources';

/** They are errors in a project whose plugin entry says `strict`. */
export function warningsOf(server: Server, projects: Projects, sources: Sources): Diagnostic[] {
  const checked = [...projects].filter(
    ([, { fileNames, options }]) => fileNames.length > 0 && !options.noCheck,
  );
  const snapshot = server.createSnapshot({ openProjects: checked.map(([path]) => path) });
  try {
    return [...sources.expansions].flatMap(([fileName, expansion]) => {
      // A project also sees the sources of those that it references.
      const owners = checked.filter(([, { fileNames }]) => fileNames.includes(fileName));
      for (const [path, { options }] of owners.length > 0 ? owners : checked) {
        const project = snapshot.getConfiguredProject(path);
        const file = project?.program.getSourceFile(fileName);
        if (!file || isUnchecked(expansion)) continue;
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
  } finally {
    snapshot.dispose();
  }
}
