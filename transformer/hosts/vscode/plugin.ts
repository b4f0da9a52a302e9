// The plugin that VS Code loads into every project of tsserver. It hands over to the project's own.
import { dirname } from 'node:path';
import type ts from 'typescript';
import { installFor } from './install';

/** What the extension tells the plugin. */
interface Settings {
  /** The folder whose ts-with serves untitled buffers. VS Code puts those in a project with none. */
  readonly untitledIn?: string;
}

/** A project for loose files gains them after it is made, and they may come from any package. */
function installOf(project: ts.server.Project, { untitledIn }: Settings): string | undefined {
  const { projectService: server } = project;
  const open = [...server.openFiles.keys()].flatMap((path) => {
    const info = server.getScriptInfoForPath(path);
    if (!info || !project.isRoot(info)) return [];
    return info.fileName.includes('^/untitled/') ? (untitledIn ?? []) : dirname(info.fileName);
  });
  return [project.getCurrentDirectory(), ...open].map(installFor).find(Boolean);
}

let settings: Settings = {};

const factory: ts.server.PluginModuleFactory = (modules) => ({
  onConfigurationChanged(changed: Settings) {
    settings = changed;
  },

  create(info) {
    settings = { ...settings, ...(info.config as Settings) };
    const { project, languageService } = info;
    let service: ts.LanguageService | undefined;
    let lookedAt: string | undefined;

    function load(): ts.LanguageService | undefined {
      const state = `${project.getProjectVersion()} ${project.projectService.openFiles.size} ${settings.untitledIn}`;
      if (state === lookedAt) return undefined;
      lookedAt = state;
      const install = installOf(project, settings);
      if (!install) return undefined;
      const loaded = (require(install) as ts.server.PluginModuleFactory)(modules).create(info);
      // The project may have read its files already.
      (project as unknown as { markAsDirty(): void }).markAsDirty();
      project.refreshDiagnostics();
      return loaded;
    }

    return new Proxy(languageService, {
      get: (_, key) => ((service ??= load()) ?? languageService)[key as keyof ts.LanguageService],
    });
  },
});

export = factory;
