// TypeScript 5 and 6.
import { dirname } from 'node:path';
import type ts from 'typescript';
import { isJson } from '../../../core/endings';
import { UserError } from '../../../core/UserError';
import { unpatchedCreateProgram } from '../../classic/internals';
import { recordFolders } from '../cache/recordFolders';
import type { RunDisk } from '../RunDisk';
import { toOutput, type Compiler, type ProgramConfig, type WrittenFile } from './Compiler';

export function classic(ts: typeof import('typescript'), disk: RunDisk): Compiler {
  const { readFile, fileExists, directoryExists, getDirectories, realpath } = disk;
  const readDirectory: ts.System['readDirectory'] = (path, endings, excludes, includes, depth) => {
    recordFolders(disk.recorder, path, includes, excludes);
    return ts.sys.readDirectory(path, endings, excludes, includes, depth);
  };
  const files = { readFile, fileExists, directoryExists, getDirectories, realpath, readDirectory };
  const flatten = ({ messageText }: ts.Diagnostic): string =>
    ts.flattenDiagnosticMessageText(messageText, '\n');
  const create = unpatchedCreateProgram(ts);

  function programOf({ fileNames, options, projectReferences }: ProgramConfig): ts.Program {
    const host = Object.assign(ts.createCompilerHost(options), files);
    return create({ rootNames: fileNames, options, projectReferences, host });
  }

  function declarationOf(program: ts.Program, file: ts.SourceFile): string {
    let written: string | undefined;
    program.emit(file, (_name, text) => (written = text));
    // An error withholds the file. By itself it still gives all the types that are written out.
    return written ?? ts.transpileDeclaration(file.text, { fileName: file.fileName }).outputText;
  }

  return {
    readConfig(path) {
      const file = ts.readConfigFile(path, readFile);
      if (file.error) throw new UserError(`${path}: ${flatten(file.error)}`);
      const system = { ...ts.sys, ...files };
      return ts.parseJsonConfigFileContent(file.config, system, dirname(path), {}, path);
    },
    createProgram(config) {
      const program = programOf(config);
      return {
        emit(path) {
          const file = program.getSourceFile(path);
          if (!file || program.isSourceFileFromExternalLibrary(file)) return undefined;
          const written: WrittenFile[] = [];
          program.emit(file, (name, text) => written.push([name, text]));
          if (written.length === 0) return undefined;
          const errors = program.getSyntacticDiagnostics(file).map((error) => {
            const { code, start, length } = error;
            return { code, message: flatten(error), start, end: start + length };
          });
          return toOutput(written, errors);
        },
      };
    },
    declare(config) {
      const program = programOf(config);
      return program
        .getSourceFiles()
        .filter((file) => !file.isDeclarationFile && !isJson(file.fileName))
        .filter((file) => !program.isSourceFileFromExternalLibrary(file))
        .map((file) => [file.fileName, declarationOf(program, file)]);
    },
    close() {},
  };
}
