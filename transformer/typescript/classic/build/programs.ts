import type ts from 'typescript';
import { warnOfEncoding } from '../../../project/files';
import { expandedFileOf, replacerFor, type TypeScript } from '../expandedFiles';
import { expandInHost } from '../expandProgram';
import { unpatchedCreateProgram } from '../internals';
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
  const program = unpatchedCreateProgram(ts)({ ...options, host });
  for (const file of program.getSourceFiles())
    warnOfEncoding(file.fileName, (expandedFileOf(file)?.original ?? file).text);
  restorePositions(ts, program, host, warn);
  return program;
}

function programOf(builder: Builder | undefined): ts.Program | undefined {
  try {
    return builder?.getProgram();
  } catch {
    // It was read from a build-info file, or has let its program go.
    return undefined;
  }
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
    const oldProgram = programOf(old);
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
