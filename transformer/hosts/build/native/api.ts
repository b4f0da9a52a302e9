// The part of TypeScript 7's API that ts-with uses. This package is built against TypeScript 6, so
// it cannot import these types.
import { createRequire } from 'node:module';
import { totalmem } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { Checker, Node } from '../../../mapping/warnings';
import type { InstalledTypeScript } from '../../../peers';
import type { Options, Project } from '../projects';

export interface Position {
  readonly line: number;
  readonly character: number;
}

/** The compiler counts bytes, but its API gives `pos` and `end` in UTF-16 units. */
export interface Diagnostic {
  readonly fileName?: string;
  readonly pos: number;
  readonly end: number;
  readonly startPosition?: Position;
  readonly endPosition?: Position;
  readonly sourceLines?: readonly { readonly line: number; readonly text: string }[];
  readonly code: number;
  readonly category: number;
  readonly text: string;
  readonly messageChain?: readonly Diagnostic[];
  readonly relatedInformation?: readonly Diagnostic[];
}

export const [WARNING, ERROR] = [0, 1];

/** `serverFS.useOS`, as a callback or as its answer, leaves the work to the compiler. */
export type UseOS = symbol;

export interface FileSystem {
  readFile: ((path: string) => string | undefined | UseOS) | UseOS;
  writeFile: ((path: string, text: string) => undefined | UseOS) | UseOS;
  fileExists: ((path: string) => boolean | UseOS) | UseOS;
  directoryExists: ((path: string) => boolean | UseOS) | UseOS;
  getAccessibleEntries: ((path: string) => UseOS) | UseOS;
  realpath: ((path: string) => string | UseOS) | UseOS;
  stat: UseOS;
  removeFile: UseOS;
}

export interface BuildResult {
  readonly status: number;
  readonly diagnostics?: readonly Diagnostic[];
  readonly statistics: { readonly ProjectsBuilt: number };
}

export interface FormatHost {
  getCurrentDirectory(): string;
  getCanonicalFileName(fileName: string): string;
  getNewLine(): string;
}

export interface Snapshot {
  getConfiguredProject(configPath: string):
    | {
        readonly checker: Checker;
        readonly program: { getSourceFile(path: string): Node | undefined };
      }
    | undefined;
  dispose(): void;
}

/** One compiler process. */
export interface Server extends FormatHost {
  parseConfigFile(path: string): Project;
  readConfigFile(path: string): { config?: { compilerOptions?: Options } };
  getTsBuildInfoEmitOutputFilePath(options: Options): string | undefined;
  /**
   * `tsc -b`. TypeScript marks it as internal, but its public `Program` has no incremental builds,
   * and takes about 1.4 times as long as tsc.
   */
  createBuildOrchestrator?(
    configPaths: readonly string[],
    options: { overrideCompilerOptions: Options; compilerOptions: Options },
  ): { build(): BuildResult };
  createSnapshot(changes: { openProjects: readonly string[] }): Snapshot;
  close(): void;
}

type Format = (diagnostics: readonly Diagnostic[], host: FormatHost) => string;

export interface Api {
  readonly version: string;
  readonly useOS: UseOS;
  readonly API: new (options: { fs: FileSystem }) => Server;
  readonly formatDiagnostics: Format;
  readonly formatDiagnosticsWithColorAndContext: Format;
}

/**
 * Nearly all that the compiler allocates stays in use until it ends, so collecting garbage less
 * often saves a tenth of its time for little memory. The user's own settings come first.
 */
function tuneCollector(): void {
  const { env } = process;
  if (env.GOGC !== undefined || env.GOMEMLIMIT !== undefined) return;
  const memory = Math.min(totalmem(), process.constrainedMemory() || Infinity);
  env.GOGC = '400';
  env.GOMEMLIMIT = `${Math.floor(memory * 0.75)}`;
}

export async function loadApi({ directory, version }: InstalledTypeScript): Promise<Api> {
  tuneCollector();
  const manifest = join(directory, 'package.json');
  const { resolve } = createRequire(manifest);
  // By its own name, which differs from `typescript` where it is installed under an alias.
  const { name } = require(manifest) as { name: string };
  const load = async <T>(entry: string): Promise<T> => {
    const path = resolve(`${name}/${entry}`);
    // `require` is the quicker way to load these modules, on the versions of Node that allow it.
    return (
      process.features.require_module ? require(path) : import(pathToFileURL(path).href)
    ) as T;
  };
  const [sync, { serverFS }] = await Promise.all([
    load<Omit<Api, 'useOS' | 'version'>>('sync'),
    load<{ serverFS: { useOS: UseOS } }>('fs'),
  ]);
  return { ...sync, version, useOS: serverFS.useOS };
}
