import type ts from 'typescript';
import type { TypeScript } from '../../typescript/classic/expandedFiles';
import type { EditorContext, Service } from './context';
import { declining } from './declining';
import { annotations } from './features/annotations';
import { completions } from './features/completions';
import { diagnostics } from './features/diagnostics';
import { emit } from './features/emit';
import { fixes } from './features/fixes';
import { imports } from './features/imports';
import { layout } from './features/layout';
import { navigation } from './features/navigation';
import { outline } from './features/outline';
import { paste } from './features/paste';
import { refactors } from './features/refactors';
import { semicolons } from './semicolons';
import { textMapOf, expandSnapshots } from './snapshots';
import type { MapOf } from './TextMap';

const FEATURES = [
  annotations,
  completions,
  diagnostics,
  emit,
  fixes,
  imports,
  layout,
  navigation,
  outline,
  paste,
  refactors,
];

const LAYERS = [declining, semicolons];

const servedProjects = new WeakSet<ts.server.Project>();

/** A language service that checks each file's expansion, and speaks of the user's text. */
export function createService(
  ts: TypeScript,
  { project, languageService }: ts.server.PluginCreateInfo,
): ts.LanguageService {
  // When tsconfig.json changes, the server hands each plugin the service that it made before.
  if (servedProjects.has(project)) return languageService;
  servedProjects.add(project);
  const mapOf: MapOf = (name) => textMapOf(ts, project, name);
  expandSnapshots(project, mapOf);

  const inner = languageService as Service;
  const context: EditorContext = { ts, project, inner, mapOf };
  const service = { ...inner };
  for (const feature of FEATURES) Object.assign(service, feature(context));
  // These stand in front of the features' own methods.
  for (const layer of LAYERS) Object.assign(service, layer(context, { ...service }));
  return service;
}
