// TypeScript 7.
import { isCode, isDeclaration } from '../../../core/endings';
import type { InstalledTypeScript } from '../../../project/compilers';
import { requireVersion } from '../../../project/supported';
import { loadApiSync, type Program, type Server } from '../../native/api';
import type { RunDisk } from '../RunDisk';
import {
  toOutput,
  type Compiler,
  type ProgramConfig,
  type WrittenFile,
  type Emitted,
} from './Compiler';
import { LastingServer } from '../../native/LastingServer';

function programOf(
  server: Server,
  { fileNames, options, projectReferences }: ProgramConfig,
): Program {
  // The API would otherwise read a referenced project's sources, as an editor does.
  const asBuild = { ...options, disableSourceOfProjectReferenceRedirect: true };
  return server.createProgram(fileNames, asBuild, { projectReferences });
}

function emit(program: Program, path: string): Emitted | undefined {
  const written = [...program.getJavaScriptEmit([path]).outputFiles];
  if (written.length === 0) return undefined;
  const errors = program
    .getSyntacticDiagnostics(path)
    .map(({ pos, end, code, text }) => ({ code, message: text, start: pos, end }));
  return toOutput(
    written.map(([name, { text }]) => [name, text]),
    errors,
  );
}

function declare(program: Program): WrittenFile[] {
  const sources = program.getSourceFileNames().filter((one) => isCode(one) && !isDeclaration(one));
  const written = [...program.getDeclarationEmit(sources).outputFiles.values()];
  return written.map(({ sourceFileName, text }) => [sourceFileName!, text]);
}

export function native(typescript: InstalledTypeScript, disk: RunDisk): Compiler {
  requireVersion('Running a file with TypeScript 7', 'node', process.versions.node);
  const { API, useOS, fileSystem } = loadApiSync(typescript);
  const { readFile, fileExists, directoryExists, realpath } = disk;
  const getAccessibleEntries = (path: string): symbol => {
    disk.recorder.ask('entries', path);
    return useOS;
  };
  const fs = {
    ...fileSystem,
    readFile,
    fileExists,
    directoryExists,
    realpath,
    getAccessibleEntries,
  };
  const lasting = new LastingServer(() => new API({ fs }));
  return {
    readConfig: (path) => lasting.use((server) => server.parseConfigFile(path) as ProgramConfig),
    createProgram(config) {
      let held: { server: Server; program: Program; names: Set<string> } | undefined;
      return {
        emit: (path) =>
          lasting.use((server) => {
            if (held?.server !== server) {
              const program = programOf(server, config);
              held = { server, program, names: new Set(program.getSourceFileNames()) };
            }
            return held.names.has(path) ? emit(held.program, path) : undefined;
          }),
      };
    },
    declare: (config) => lasting.use((server) => declare(programOf(server, config))),
    close: () => lasting.close(),
  };
}
