// Shows the language service each file's expansion. The server's own copy stays the user's text.
import type ts from 'typescript';
import { isExpandable } from '../../core/endings';
import { Expansion } from '../../core/expansion/Expansion';
import type { TypeScript } from '../../typescript/classic/expandedFiles';
import { expansionOptions } from '../../project/pluginEntry';
import { TextMap, type MapOf } from './TextMap';

class ExpandedSnapshot implements ts.IScriptSnapshot {
  constructor(readonly expansion: Expansion) {}

  getText(start: number, end: number): string {
    return this.expansion.code.slice(start, end);
  }

  getLength(): number {
    return this.expansion.code.length;
  }

  /** One keystroke can change generated code all over the file, so it is parsed afresh. */
  getChangeRange(): undefined {
    return undefined;
  }
}

/** The parts of the server that convert lines and columns for definitions and declaration maps. */
interface LineConverter {
  getSourceFileLike(...args: unknown[]): { scriptSnapshot?: ts.IScriptSnapshot } | undefined;
}

const PLAIN = new TextMap(undefined);

// Only a file's latest version is kept, and only for as long as the server keeps the file. Projects
// with and without `noImplicitAny` each have their own.
const latest = [false, true].map(
  () => new WeakMap<ts.server.ScriptInfo, { version: string; map: TextMap }>(),
);
const originals = new WeakMap<Expansion, ts.SourceFile>();
const convertingServers = new WeakSet<ts.server.ProjectService>();

/** An untitled buffer has a language, but its name has no ending that says so. */
export function nameWithEnding(ts: TypeScript, project: ts.server.Project, name: string): string {
  if (!name.includes('^/untitled/')) return name;
  const kind = project.projectService.getScriptInfo(name)?.scriptKind;
  if (kind === ts.ScriptKind.TSX) return `${name}.tsx`;
  return kind === ts.ScriptKind.TS ? `${name}.ts` : name;
}

/** The map of the file as it now stands in the editor, or on disk if it is not open. */
export function textMapOf(ts: TypeScript, project: ts.server.Project, fileName: string): TextMap {
  const isSource = isExpandable(nameWithEnding(ts, project, fileName));
  const info = isSource ? project.projectService.getScriptInfo(fileName) : undefined;
  if (!info) return PLAIN;
  const { shape, noImplicitAny } = expansionOptions(project.getCompilerOptions(), ts.version);
  const maps = latest[Number(noImplicitAny)]!;
  const version = info.getLatestVersion();
  let entry = maps.get(info);
  if (entry?.version !== version) {
    const snapshot = info.getSnapshot();
    const source = snapshot.getText(0, snapshot.getLength());
    const expansion = Expansion.of(source, nameWithEnding(ts, project, info.fileName), {
      shape,
      noImplicitAny,
    });
    entry = { version, map: expansion ? new TextMap(expansion) : PLAIN };
    maps.set(info, entry);
  }
  return entry.map;
}

/** The expanded `file` with the user's text in it: good for counting lines, and nothing else. */
export function originalOf(file: ts.SourceFile, expansion: Expansion): ts.SourceFile {
  let original = originals.get(expansion);
  if (!original) {
    original = Object.create(file, {
      text: { value: expansion.source },
      lineMap: { value: expansion.sourceLines.starts },
    }) as ts.SourceFile;
    originals.set(expansion, original);
  }
  return original;
}

/** For the whole server, since a declaration map leads from one project into another's files. */
function convertInUserLines(server: ts.server.ProjectService): void {
  if (convertingServers.has(server)) return;
  convertingServers.add(server);
  const converter = server as unknown as LineConverter;
  const { getSourceFileLike } = converter;
  converter.getSourceFileLike = (...args) => {
    const file = getSourceFileLike.apply(server, args);
    const snapshot = file?.scriptSnapshot;
    if (!(snapshot instanceof ExpandedSnapshot)) return file;
    return originalOf(file as ts.SourceFile, snapshot.expansion) as typeof file;
  };
}

export function expandSnapshots(project: ts.server.Project, mapOf: MapOf): void {
  const { getScriptSnapshot, getScriptVersion } = project;
  project.getScriptSnapshot = (fileName) => {
    const snapshot = getScriptSnapshot.call(project, fileName);
    const expansion = snapshot && mapOf(fileName).expansion;
    return expansion ? new ExpandedSnapshot(expansion) : snapshot;
  };
  // Projects share parsed files by version, and one without this plugin must not get an expansion.
  project.getScriptVersion = (fileName) => {
    const version = getScriptVersion.call(project, fileName);
    const expansion = version && mapOf(fileName).expansion;
    return expansion ? `${version} ${JSON.stringify(expansion.options)}` : version;
  };
  convertInUserLines(project.projectService);
}
