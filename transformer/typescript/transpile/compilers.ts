// One interface over the programs of TypeScript 5.9 and 6, and of 7.
import { dirname } from 'node:path';
import type ts from 'typescript';
import { endingOf, formatOf, type Format } from '../../core/endings';
import { compilerPath } from '../../project/paths';
import type { InstalledTypeScript } from '../../project/peers';
import { requireVersion } from '../../project/supported';
import type { Problem } from '../../core/syntax/block';
import { UserError } from '../../core/UserError';
import { loadApiSync } from '../native/api';
import type { Witness } from './cache/Witness';

export interface Output {
  /** The code and its map, by their paths. */
  readonly files: ReadonlyMap<string, string>;
  readonly errors: readonly Problem[];
}

export interface Program {
  /** Gives `undefined` for a file that it does not have. */
  emit(path: string): Output | undefined;
}

export interface Compiler {
  readConfig(path: string): { options: ts.CompilerOptions; fileNames: readonly string[] };
  createProgram(roots: readonly string[], options: ts.CompilerOptions): Program;
}

/** Ends the name of a file whose own ending would mislead the compiler. */
export const ALIAS = /\.ts-with-alias\.\w+$/;

/** The compiler knows no `.TS`, and `.mts` would overrule its options. */
export function nameFor(path: string, format: Format): string {
  const own = endingOf(path);
  const ending = format === 'commonjs' && formatOf(path) === 'module' ? '.ts' : own.toLowerCase();
  return compilerPath(path) + (ending === own ? '' : `.ts-with-alias${ending}`);
}

/** The text to compile for a file, if there is that file. */
export type Read = (path: string) => string | undefined;

/** `ts.sys`, asking through the witness. */
function systemOf(ts: typeof import('typescript'), witness: Witness, read: Read): ts.System {
  // What `ts.sys.readDirectory` calls. It is internal, and the same in 5.9 and 6.
  const { matchFiles } = ts as unknown as { matchFiles: (...args: unknown[]) => string[] };
  const entries = (path: string): { directories: string[] } => witness.ask('entries', path);
  const realpath = (path: string): string => witness.ask('realPath', path);
  const place = [ts.sys.useCaseSensitiveFileNames, process.cwd()];
  return {
    ...ts.sys,
    readFile: read,
    fileExists: (path) => witness.ask('isFile', path),
    directoryExists: (path) => witness.ask('isFolder', path),
    getDirectories: (path) => entries(path).directories,
    realpath,
    readDirectory: (path, extensions, excludes, includes, depth) =>
      matchFiles(path, extensions, excludes, includes, ...place, depth, entries, realpath),
  };
}

function classic(ts: typeof import('typescript'), witness: Witness, read: Read): Compiler {
  const system = systemOf(ts, witness, read);
  const flatten = ({ messageText }: ts.Diagnostic): string =>
    ts.flattenDiagnosticMessageText(messageText, '\n');
  // After `ts-patch install`, `createProgram` looks for plugins to run.
  const { originalCreateProgram: create = ts.createProgram } = ts as {
    originalCreateProgram?: typeof ts.createProgram;
  };
  return {
    readConfig(path) {
      const file = ts.readConfigFile(path, read);
      if (file.error) throw new UserError(`${path}: ${flatten(file.error)}`);
      return ts.parseJsonConfigFileContent(file.config, system, dirname(path), {}, path);
    },
    createProgram(roots, options) {
      const { readFile, fileExists, directoryExists, getDirectories, realpath } = system;
      const disk = { readFile, fileExists, directoryExists, getDirectories, realpath };
      const host = Object.assign(ts.createCompilerHost(options), disk);
      const program = create(roots, options, host);
      return {
        emit(path) {
          const file = program.getSourceFile(path);
          if (!file || program.isSourceFileFromExternalLibrary(file)) return undefined;
          const files = new Map<string, string>();
          program.emit(file, (name, text) => files.set(name, text));
          const errors = program.getSyntacticDiagnostics(file).map((error) => {
            const { code, start, length } = error;
            return { code, message: flatten(error), start, end: start + length };
          });
          return { files, errors };
        },
      };
    },
  };
}

function native(typescript: InstalledTypeScript, witness: Witness, read: Read): Compiler {
  requireVersion('Running a file with TypeScript 7', 'node', process.versions.node);
  const { API, useOS, fileSystem } = loadApiSync(typescript);
  const server = new API({
    fs: {
      ...fileSystem,
      readFile: read,
      fileExists: (path) => ALIAS.test(path) || witness.ask('isFile', path),
      directoryExists: (path) => witness.ask('isFolder', path),
      realpath: (path) => compilerPath(witness.ask('realPath', path)),
      getAccessibleEntries: (path) => (witness.ask('entries', path), useOS),
    },
  });
  return {
    readConfig: (path) => server.parseConfigFile(path) as ReturnType<Compiler['readConfig']>,
    createProgram(roots, options) {
      const program = server.createProgram(roots, options);
      const names = new Set(program.getSourceFileNames());
      return {
        emit(path) {
          const outputs = names.has(path) ? [...program.getJavaScriptEmit([path]).outputFiles] : [];
          if (outputs.length === 0) return undefined;
          const errors = program
            .getSyntacticDiagnostics(path)
            .map(({ pos, end, code, text }) => ({ code, message: text, start: pos, end }));
          return { files: new Map(outputs.map(([name, { text }]) => [name, text])), errors };
        },
      };
    },
  };
}

export function loadCompiler(
  typescript: InstalledTypeScript,
  witness: Witness,
  read: Read,
): Compiler {
  return typescript.isNative
    ? native(typescript, witness, read)
    : classic(require(typescript.directory) as typeof import('typescript'), witness, read);
}
