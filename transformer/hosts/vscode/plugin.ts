// The plugin that VS Code loads into every project of tsserver. It hands over to the project's own.
import { dirname } from 'node:path';
import type ts from 'typescript';
import { installFor } from './install';

/** A project for loose files gains them after it is made, and they may come from any package. */
function installOf(project: ts.server.Project): string | undefined {
  const { projectService: server } = project;
  const open = [...server.openFiles.keys()].flatMap((path) => {
    const info = server.getScriptInfoForPath(path);
    return info && project.isRoot(info) ? dirname(info.fileName) : [];
  });
  return [project.getCurrentDirectory(), ...open].map(installFor).find(Boolean);
}

const factory: ts.server.PluginModuleFactory = (modules) => ({
  create(info) {
    const { project, languageService } = info;
    let service: ts.LanguageService | undefined;
    let lookedAt: string | undefined;

    function load(): ts.LanguageService | undefined {
      const state = `${project.getProjectVersion()} ${project.projectService.openFiles.size}`;
      if (state === lookedAt) return undefined;
      lookedAt = state;
      const install = installOf(project);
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
