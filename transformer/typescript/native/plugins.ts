import type { ParsedProject } from '../builds/projects';
import type { Server } from './api';

/**
 * TypeScript 7 keeps only the `name` of each plugin, so the whole entries come from the files.
 *
 * @param configPaths A tsconfig.json and then those that it extends.
 */
export function withWholePlugins(
  project: ParsedProject,
  configPaths: readonly string[],
  server: Server,
): ParsedProject {
  const namesIn = (plugins: unknown): string | undefined =>
    Array.isArray(plugins)
      ? JSON.stringify(plugins.map((plugin: { name?: string } | null) => plugin?.name ?? ''))
      : undefined;
  const names = namesIn(project.options.plugins);
  for (const path of names === undefined ? [] : configPaths) {
    const plugins = server.readConfigFile(path).config?.compilerOptions?.plugins;
    if (namesIn(plugins) === names) return { ...project, options: { ...project.options, plugins } };
  }
  return project;
}
