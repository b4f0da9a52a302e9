import type ts from 'typescript';
import { warnOfEncoding } from '../../../project/files';
import { expandedFileOf, replacerFor, type TypeScript } from '../expandedFiles';
import { expandInHost } from '../expandProgram';
import { restorePositions } from '../restorePositions';

export type Builder = ts.EmitAndSemanticDiagnosticsBuilderProgram;

export function createProgram(
  ts: TypeScript,
  options: ts.CreateProgramOptions,
  shared: ts.CompilerHost,
  warn: ts.DiagnosticReporter,
): ts.Program {
  // `-b` swaps the methods of its host between builds, so each program wraps the current ones.
  const host = Object.create(shared) as ts.CompilerHost;
  host.jsDocParsingMode = ts.JSDocParsingMode.ParseForTypeErrors;
  expandInHost(host, replacerFor(ts, options.options));
  // After `ts-patch install`, `createProgram` would run the plugins, on some TypeScripts only.
  const { originalCreateProgram } = ts as { originalCreateProgram?: TypeScript['createProgram'] };
  const program = (originalCreateProgram ?? ts.createProgram)({ ...options, host });
  for (const file of program.getSourceFiles())
    warnOfEncoding(file.fileName, (expandedFileOf(file)?.original ?? file).text);
  restorePositions(ts, program, host, warn);
  return program;
}

/** How `--incremental`, `-w` and `-b` make each program. */
export function builderFactory(
  ts: TypeScript,
  warn: ts.DiagnosticReporter,
): ts.CreateProgram<Builder> {
  return (
    rootNames = [],
    options = {},
    host,
    old,
    configFileParsingDiagnostics,
    projectReferences,
  ) => {
    // The public `getProgram` throws for a builder that was read from a build-info file.
    const previous = old as { getProgramOrUndefined(): ts.Program | undefined } | undefined;
    const oldProgram = previous?.getProgramOrUndefined();
    const program = createProgram(
      ts,
      { rootNames, options, oldProgram, configFileParsingDiagnostics, projectReferences },
      host!,
      warn,
    );
    return ts.createEmitAndSemanticDiagnosticsBuilderProgram(
      program,
      host!,
      old,
      configFileParsingDiagnostics,
    );
  };
}

/** The errors that tsc reports before it emits: each kind only if those before found nothing. */
export function diagnose(program: ts.Program | Builder): readonly ts.Diagnostic[] {
  const { noEmit, declaration, composite } = program.getCompilerOptions();
  const stages = [
    () => program.getSyntacticDiagnostics(),
    () => [...program.getOptionsDiagnostics(), ...program.getGlobalDiagnostics()],
    () => program.getSemanticDiagnostics(),
    () => (noEmit && (declaration || composite) ? program.getDeclarationDiagnostics() : []),
  ];
  let found: readonly ts.Diagnostic[] = [];
  for (const stage of stages) if (found.length === 0) found = stage();
  return [...program.getConfigFileParsingDiagnostics(), ...found];
}
