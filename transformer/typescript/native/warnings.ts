// A build shows no checker, so the warnings come from a second program of each project. Emitting from that
// program instead would be no quicker: it checks on one thread.
import { Lines } from '../../core/syntax/Lines';
import { findWarnings, mayHaveWarnings, type UserFile } from '../../core/warnings';
import { answerNow, type CompilerView } from '../../core/warnings/compiler';
import { entryOf } from '../../project/pluginEntry';
import { lists, type ParsedProject, type Projects } from '../builds/projects';
import { ERROR, WARNING, type Diagnostic, type Server, type Snapshot } from './api';
import { byFile, placeOf } from './diagnostics';
import type { BuildSession } from './BuildSession';

function withSources(projects: Projects): [string, ParsedProject][] {
  return [...projects].filter(([, { fileNames }]) => fileNames.length > 0);
}

export function openProjects(server: Server, projects: Projects): Snapshot {
  return server.createSnapshot({ openProjects: withSources(projects).map(([path]) => path) });
}

/**
 * Each is in the category that its project's plugin entry gives it.
 *
 * @param snapshot Called only if there is a file to ask about.
 */
export function warningsOf(
  { api, disk: { sources } }: BuildSession,
  snapshot: () => Snapshot,
  paths: Iterable<string> = sources.toInspect.keys(),
): Diagnostic[] {
  const all = withSources(sources.projects);
  const expansionOf: CompilerView['expansionOf'] = ({ fileName }) =>
    sources.expansions.get(fileName);
  const waiting = new Set([...paths].flatMap((path) => sources.toInspect.get(path) ?? []));

  const warnings = all.flatMap(([path, project]) => {
    const { levels } = entryOf(project.options);
    // A project also sees the sources of those that it references.
    const isOwn = ({ fileName }: UserFile): boolean =>
      lists(project, fileName) || !all.some(([, other]) => lists(other, fileName));
    const own = [...waiting].filter(
      (source) => isOwn(source) && mayHaveWarnings(source, levels, true),
    );
    const opened =
      own.length > 0 && !project.options.noCheck && snapshot().getConfiguredProject(path);
    if (!opened) return [];

    const held = own.flatMap((source) => {
      const file = opened.program.getSourceFile(source.fileName);
      if (file) waiting.delete(source);
      return file ? { source, file } : [];
    });
    const compiler = { checker: opened.checker, enums: api, expansionOf };
    const found = answerNow(
      findWarnings(
        held.map(({ file }) => file),
        compiler,
        levels,
      ),
    );
    return held.flatMap(({ source: { fileName, expansion }, file }, index) => {
      const lines = expansion?.sourceLines ?? new Lines(file.text);
      return found[index]!.map((warning) => ({
        category: warning.isError ? ERROR : WARNING,
        code: warning.code,
        text: warning.message,
        ...placeOf(fileName, lines, warning),
      }));
    });
  });
  return warnings.sort(byFile);
}
