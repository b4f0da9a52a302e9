import type { Options } from './projects';

/** What the programs of every TypeScript have alike. */
interface Program<D> {
  getConfigFileParsingDiagnostics(): readonly D[];
  getSyntacticDiagnostics(): readonly D[];
  getDeclarationDiagnostics(): readonly D[];
}

/**
 * The errors that tsc reports before it emits: each kind only if those before found nothing.
 *
 * @param checks Give the kinds that come between those of syntax and those of declarations.
 */
export function diagnose<D>(
  program: Program<D>,
  { noEmit, declaration, composite }: Options,
  checks: readonly (() => readonly D[])[],
): D[] {
  let found = program.getSyntacticDiagnostics();
  for (const check of checks) if (found.length === 0) found = check();
  if (found.length === 0 && noEmit && (declaration || composite))
    found = program.getDeclarationDiagnostics();
  return [...program.getConfigFileParsingDiagnostics(), ...found];
}
