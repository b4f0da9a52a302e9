// The projects of a pass, with the options of the command line in them.
import { UserError } from '../../core/UserError';
import { compilerPath } from '../../project/paths';
import { readProjects, type ParsedProject, type Projects } from '../builds/projects';
import { takesArgs } from '../builds/Request';
import { parseArgs } from './commandLine';
import { READS_OUTPUT } from './fullBuild';
import { withWholePlugins } from './plugins';
import type { BuildSession } from './BuildSession';

function parseProject(
  { server, disk }: BuildSession,
  configPath: string,
  given: readonly [string, unknown][],
): ParsedProject | undefined {
  try {
    if (given.length > 0) {
      // It needs the parser, which a build without blocks otherwise never loads.
      const { configWith } = require('./configWith') as typeof import('./configWith');
      disk.configs.set(configPath, configWith(configPath, given));
    }
    const [project, read] = disk.recordReads(() => server.parseConfigFile(configPath));
    return withWholePlugins(project, read, server);
  } catch (error) {
    if (error instanceof UserError) throw error;
    // The build reports a configuration that it cannot read.
    return undefined;
  }
}

export function readConfiguration(session: BuildSession): Projects {
  const { request, server, args, switches } = session;
  const given = parseArgs(server, args);
  const isAsBuilt = switches.runExternalCode || given.some(([name]) => name === 'listFiles');
  const common = isAsBuilt ? [READS_OUTPUT] : [];
  return readProjects(request.configPaths.map(compilerPath), (path) =>
    parseProject(session, path, takesArgs(request, path) ? [...given, ...common] : common),
  );
}
