// One interface over the single-file compilers of TypeScript 5.9 and 6, and of 7.
import { dirname } from 'node:path';
import type ts from 'typescript';
import { findTypeScript, requirePeer } from '../../peers';
import type { Problem } from '../../syntax/block';
import { UserError } from '../../UserError';

const FEATURE = 'Running a TypeScript file';

export interface Transpiler {
  readConfig(path: string): ts.CompilerOptions;
  transpile(
    text: string,
    fileName: string,
    compilerOptions: ts.CompilerOptions,
  ): { code: string; map: string; errors: Problem[] };
}

function classic(ts: typeof import('typescript')): Transpiler {
  const flatten = ({ messageText }: ts.Diagnostic): string =>
    ts.flattenDiagnosticMessageText(messageText, '\n');
  return {
    readConfig(path) {
      const file = ts.readConfigFile(path, ts.sys.readFile);
      if (file.error) throw new UserError(`${path}: ${flatten(file.error)}`);
      const host = { ...ts.sys, readDirectory: (): string[] => [] };
      return ts.parseJsonConfigFileContent(file.config, host, dirname(path)).options;
    },
    transpile(text, fileName, compilerOptions) {
      const output = ts.transpileModule(text, {
        fileName,
        compilerOptions,
        reportDiagnostics: true,
      });
      const errors = output.diagnostics!.flatMap((error) => {
        const { code, file, start = 0, length = 0 } = error;
        return file ? [{ code, message: flatten(error), start, end: start + length }] : [];
      });
      return { code: output.outputText, map: output.sourceMapText!, errors };
    },
  };
}

/** As much of `typescript/sync` as this needs. */
interface NativeApi {
  parseConfigFile(path: string): { options: ts.CompilerOptions };
  transpileModule(
    text: string,
    options: ts.TranspileOptions,
  ): {
    outputText: string;
    sourceMapText: string;
    diagnostics?: { pos: number; end: number; code: number; text: string }[];
  };
}

function native({ API }: { API: new (options: { cwd: string }) => NativeApi }): Transpiler {
  const api = new API({ cwd: process.cwd() });
  return {
    readConfig: (path) => api.parseConfigFile(path).options,
    transpile(text, fileName, compilerOptions) {
      const output = api.transpileModule(text, {
        fileName,
        compilerOptions,
        reportDiagnostics: true,
      });
      const errors = (output.diagnostics ?? [])
        .filter(({ pos }) => pos >= 0)
        .map(({ pos, end, code, text: message }) => ({ code, message, start: pos, end }));
      return { code: output.outputText, map: output.sourceMapText, errors };
    },
  };
}

export function loadTranspiler(directory: string): Transpiler {
  return findTypeScript(directory)?.isNative
    ? native(requirePeer('typescript/sync', FEATURE, directory))
    : classic(requirePeer('typescript', FEATURE, directory));
}
