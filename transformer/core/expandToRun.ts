// For hosts that only run code: bundlers, loaders and transpile-only Jest.
import { syntaxDiagnostics, type Diagnostic } from './expansion/expand';
import { Expansion } from './expansion/Expansion';
import { UserError } from './UserError';

/** As `tsc` prints an error without `--pretty`. */
export function formatDiagnostic(diagnostic: Diagnostic): string {
  const { fileName, line, column, code, message, note } = diagnostic;
  return `${fileName}(${line},${column}): error TS${code}: ${message}${note ? `\n  ${note}` : ''}`;
}

/** A file with blocks does not parse. */
export class SourceError extends UserError {
  constructor(readonly diagnostics: readonly Diagnostic[]) {
    super(diagnostics.map(formatDiagnostic).join('\n'));
    // The frames would all be this package's.
    this.stack = this.message;
  }
}

/** Throws a `SourceError` rather than let the host report errors in text that the user never saw. */
export function refuseFaults(expansion: Expansion | undefined): Expansion | undefined {
  const diagnostics = expansion ? syntaxDiagnostics(expansion) : [];
  if (diagnostics.length > 0) throw new SourceError(diagnostics);
  return expansion;
}

export function expandToRun(
  source: string,
  fileName: string,
  helpersFrom?: string,
): Expansion | undefined {
  return refuseFaults(Expansion.of(source, fileName, { shape: 'plain', helpersFrom }));
}
