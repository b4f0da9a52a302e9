import { posix } from 'node:path';
import type ts from 'typescript';
import { restoreOutput, type ExpansionsOf } from '../../core/mapping/outputMaps';
import { restoreDiagnostics, warningDiagnostics } from './diagnostics';
import { toPlainShape, undeclareHelpers } from './emitTransformers';
import { expandedFileOf, ORIGINAL_SUFFIX, replacerFor, type TypeScript } from './expandedFiles';
import { BUILDER_METHODS, checkInternals, diagnosticMethodsOf, wrapEmit } from './internals';

const DIAGNOSTIC_METHODS = [
  'getSemanticDiagnostics',
  'getDeclarationDiagnostics',
  'getSuggestionDiagnostics',
  ...BUILDER_METHODS,
] as const;

const restoredPrograms = new WeakSet<ts.Program>();

function restoreAllDiagnostics(ts: TypeScript, program: ts.Program): void {
  const replace = replacerFor(ts, program.getCompilerOptions());
  // `transpileModule` asks about the file that it parsed, not the one in the program.
  const own = (file?: ts.SourceFile): ts.SourceFile | undefined => file && replace(file);
  const methods = diagnosticMethodsOf(program);
  for (const name of DIAGNOSTIC_METHODS) {
    const method = methods[name];
    methods[name] = (file, ...rest) =>
      restoreDiagnostics(method(own(file), ...rest), expandedFileOf);
  }

  const { getSyntacticDiagnostics, getSourceFileByPath } = program;
  program.getSyntacticDiagnostics = (file, token) =>
    restoreDiagnostics(
      getSyntacticDiagnostics(own(file), token),
      expandedFileOf,
      'syntactic',
      file ? [own(file)!] : program.getSourceFiles(),
    );
  program.getSourceFileByPath = (path) => {
    if (!path.endsWith(ORIGINAL_SUFFIX)) return getSourceFileByPath(path);
    const file = getSourceFileByPath(path.slice(0, -ORIGINAL_SUFFIX.length) as ts.Path);
    return expandedFileOf(file)?.original ?? file;
  };
}

/** Tools fail on any diagnostic, whatever its category, so warnings go to `warn` instead. */
function addWarnings(ts: TypeScript, program: ts.Program, warn: ts.DiagnosticReporter): void {
  const raised = new Map<ts.SourceFile, ts.Diagnostic[]>();
  /** Tells of a file's warnings once, and gives those that are raised to errors. */
  function raisedIn(file: ts.SourceFile): ts.Diagnostic[] {
    if (!raised.has(file)) {
      raised.set(file, []);
      for (const warning of warningDiagnostics(ts, program, file, expandedFileOf)) {
        if (warning.category === ts.DiagnosticCategory.Error) raised.get(file)!.push(warning);
        else warn(warning);
      }
    }
    return raised.get(file)!;
  }

  const methods = diagnosticMethodsOf(program);
  // The builders of 5.9 call the second.
  for (const name of ['getSemanticDiagnostics', 'getBindAndCheckDiagnostics'] as const) {
    const method = methods[name];
    methods[name] = (file, ...rest) => {
      const errors = method(file, ...rest);
      const asked = file
        ? [program.getSourceFile(file.fileName) ?? file]
        : program.getSourceFiles();
      return [...errors, ...asked.flatMap(raisedIn)];
    };
  }
}

/** Matches a map's `sources` to the files of an output, of which `outFile` has several. */
function expansionsAmong(files: readonly ts.SourceFile[]): ExpansionsOf {
  return ({ sources }) =>
    sources.map((source) => {
      const ending = `/${posix.normalize(source).replace(/^(\.\.\/)+/, '')}`;
      const [file] =
        files.length === 1
          ? files
          : files
              .filter(({ fileName }) => `/${fileName}`.endsWith(ending))
              .sort((a, b) => a.fileName.length - b.fileName.length);
      return expandedFileOf(file)?.expansion;
    });
}

function restoreEmit(ts: TypeScript, program: ts.Program, host: ts.CompilerHost): void {
  wrapEmit(
    program,
    (emit) =>
      (file, writeFile = host.writeFile, token, onlyDts, custom, ...rest: unknown[]) => {
        const write: ts.WriteFileCallback = (fileName, text, bom, onError, files, data) => {
          const restored = files?.some(expandedFileOf)
            ? restoreOutput(fileName, text, expansionsAmong(files))
            : text;
          writeFile(fileName, restored, bom, onError, files, data);
        };
        const transformers = {
          ...custom,
          before: [toPlainShape(ts), ...(custom?.before ?? [])],
          afterDeclarations: [undeclareHelpers(ts), ...(custom?.afterDeclarations ?? [])],
        };
        const result = emit(file, write, token, onlyDts, transformers, ...rest);
        return { ...result, diagnostics: restoreDiagnostics(result.diagnostics, expandedFileOf) };
      },
  );
}

/** Makes a program of expanded files speak of the user's text, in diagnostics and in output. */
export function restorePositions(
  ts: TypeScript,
  program: ts.Program,
  host: ts.CompilerHost,
  warn: ts.DiagnosticReporter,
): void {
  if (restoredPrograms.has(program)) return;
  checkInternals(ts, program);
  restoredPrograms.add(program);
  restoreAllDiagnostics(ts, program);
  addWarnings(ts, program, warn);
  restoreEmit(ts, program, host);
}
