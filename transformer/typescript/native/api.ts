// The part of TypeScript 7's API that ts-with uses. This package is built against TypeScript 6, so
// it cannot import these types.
import { totalmem } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import type ts from 'typescript';
import { UserError } from '../../core/UserError';
import type { Checker, Enums } from '../../core/warnings/compiler';
import { type InstalledTypeScript } from '../../project/compilers';
import { resolveFrom } from '../../project/peers';
import type { Options, ParsedProject } from '../builds/projects';

/** The release whose interface these types describe. */
export const TESTED = '7.1.2';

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

export interface FileStats {
  readonly mode: number;
  readonly size: number;
  readonly mtime: Date;
}

export interface FileSystem {
  readFile: ((path: string) => string | undefined | UseOS) | UseOS;
  writeFile: ((path: string, text: string) => undefined | UseOS) | UseOS;
  fileExists: ((path: string) => boolean | UseOS) | UseOS;
  directoryExists: ((path: string) => boolean | UseOS) | UseOS;
  getAccessibleEntries: ((path: string) => UseOS) | UseOS;
  realpath: ((path: string) => string | UseOS) | UseOS;
  stat: ((path: string) => FileStats | UseOS) | UseOS;
  removeFile: UseOS;
}

export interface BuildResult {
  readonly status: number;
  readonly diagnostics?: readonly Diagnostic[];
}

export interface FormatHost {
  getCurrentDirectory(): string;
  getCanonicalFileName(fileName: string): string;
  getNewLine(): string;
}

interface CheckedProject {
  readonly checker: Checker;
  readonly program: Program;
}

export interface Snapshot {
  getConfiguredProject(configPath: string): CheckedProject | undefined;
  update(changes: {
    fileNotifications: { changed: readonly string[] };
    ensurePrograms: true;
  }): Snapshot;
  dispose(): void;
}

export interface EmitOutput {
  readonly diagnostics?: readonly Diagnostic[];
  readonly outputFiles: ReadonlyMap<
    string,
    { readonly text: string; readonly sourceFileName?: string }
  >;
}

export interface SourceFile extends ts.SourceFile {
  readonly imports: readonly ts.Node[];
  readonly moduleAugmentations: readonly ts.Node[];
  readonly externalModuleIndicator: unknown;
}

/** A question that `Server.batch` can send with others. */
export type Question<Answer> = Generator<unknown, Answer>;

export interface Program {
  getSourceFileNames(): readonly string[];
  getSourceFile(path: string): SourceFile | undefined;
  getSourceFileMetadata(path: string): { readonly isDefaultLibrary: boolean } | undefined;
  readonly getResolvedModuleFromModuleSpecifier: {
    gen(specifier: ts.Node, importer: string): Question<{ resolvedFileName: string } | undefined>;
  };
  getConfigFileParsingDiagnostics(): readonly Diagnostic[];
  getProgramDiagnostics(): readonly Diagnostic[];
  getSyntacticDiagnostics(path?: string): readonly Diagnostic[];
  getSemanticDiagnostics(paths?: readonly string[]): readonly Diagnostic[];
  getGlobalDiagnostics(): readonly Diagnostic[];
  getDeclarationDiagnostics(): readonly Diagnostic[];
  emit(): { readonly emitSkipped: boolean; readonly diagnostics: readonly Diagnostic[] };
  getJavaScriptEmit(paths: readonly string[]): EmitOutput;
  getDeclarationEmit(paths: readonly string[]): EmitOutput;
}

/** One compiler process. */
export interface Server extends FormatHost {
  parseConfigFile(path: string): ParsedProject;
  readConfigFile(path: string): { config?: { compilerOptions?: Options } };
  getTsBuildInfoEmitOutputFilePath(options: Options): string | undefined;
  createProgram(rootFiles: readonly string[], options: object, more: object): Program;
  parseCommandLine(args: readonly string[]): {
    raw?: Record<string, unknown>;
    options: Options;
    fileNames: string[];
    errors?: readonly Diagnostic[];
  };
  createSnapshot(changes: { openProjects: readonly string[] }): Snapshot;
  batch<Answer>(...questions: Question<Answer>[]): Answer[];
  close(): void;
}

type Format = (diagnostics: readonly Diagnostic[], host: FormatHost) => string;

export interface Api extends Enums {
  readonly version: string;
  readonly useOS: UseOS;
  /** Leaves everything to the compiler. */
  readonly fileSystem: FileSystem;
  readonly API: new (options: { fs: FileSystem; runExternalCode?: boolean }) => Server;
  readonly sortAndDeduplicateDiagnostics: (diagnostics: readonly Diagnostic[]) => Diagnostic[];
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

/** For a version, such as an early build of 7.1, that lacks something or answers in another form. */
export function cannotDrive(version: string, reason: string): UserError {
  return new UserError(
    `This ts-with cannot drive TypeScript ${version} (${reason}). It is tested with 5.4, 5.9, 6.0 and ${TESTED}. ` +
      `Upgrade ts-with, or run: npm install --save-dev typescript@${TESTED}`,
  );
}

function entryPoint({ directory, version }: InstalledTypeScript, entry: string): string {
  const manifest = join(directory, 'package.json');
  // By its own name, which differs from `typescript` where it is installed under an alias.
  const { name } = require(manifest) as { name: string };
  const path = resolveFrom(directory, `${name}/${entry}`);
  if (!path) throw cannotDrive(version, `it has no entry point '${entry}'`);
  return path;
}

export async function importApi<T>(typescript: InstalledTypeScript, entry: string): Promise<T> {
  const path = entryPoint(typescript, entry);
  // This is the quicker way, where Node has it.
  if (process.features.require_module) return require(path) as T;
  return (await import(pathToFileURL(path).href)) as T;
}

const ENTRIES = ['sync', 'fs', 'ast'];

function assemble(version: string, [sync, fs, ast]: unknown[]): Api {
  const useOS = (fs as { serverFS?: { useOS?: UseOS } }).serverFS?.useOS;
  if (!useOS) throw cannotDrive(version, 'its file system is of another kind');
  const fileSystem = {
    readFile: useOS,
    writeFile: useOS,
    fileExists: useOS,
    directoryExists: useOS,
    getAccessibleEntries: useOS,
    realpath: useOS,
    stat: useOS,
    removeFile: useOS,
  };
  const { SyntaxKind } = ast as Enums;
  return { ...(sync as Api), SyntaxKind, version, useOS, fileSystem };
}

/** For the versions of Node that can `require` an ES module. */
export function loadApiSync(typescript: InstalledTypeScript): Api {
  return assemble(
    typescript.version,
    ENTRIES.map((entry) => require(entryPoint(typescript, entry)) as unknown),
  );
}

export async function loadApi(typescript: InstalledTypeScript, isBrief: boolean): Promise<Api> {
  if (isBrief) tuneCollector();
  const modules = await Promise.all(ENTRIES.map((entry) => importApi(typescript, entry)));
  return assemble(typescript.version, modules);
}
