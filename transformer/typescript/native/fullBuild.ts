// Compiles each project whole, through the public `Program`. Unlike the orchestrator, that can start the
// content mappers of `--runExternalCode`.
import type { Options } from '../builds/projects';
import { Exit } from '../builds/Request';
import type { BuildResult, Diagnostic, Program } from './api';
import type { Session } from './Session';

/** Otherwise an open project reads the sources of those that it references, and not their output. */
export const READS_OUTPUT: [string, unknown] = ['disableSourceOfProjectReferenceRedirect', true];

/** The errors that tsc reports before it emits: each kind only if those before found nothing. */
function diagnose(program: Program, { noEmit, declaration, composite }: Options): Diagnostic[] {
  const stages = [
    () => program.getSyntacticDiagnostics(),
    () => program.getProgramDiagnostics(),
    () => [...program.getSemanticDiagnostics(), ...program.getGlobalDiagnostics()],
    () => (noEmit && (declaration || composite) ? program.getDeclarationDiagnostics() : []),
  ];
  let found: readonly Diagnostic[] = [];
  for (const stage of stages) if (found.length === 0) found = stage();
  return [...program.getConfigFileParsingDiagnostics(), ...found];
}

export function fullBuild({ api, server, disk, request }: Session): BuildResult {
  const diagnostics: Diagnostic[] = [];
  let hasOutput = false;
  for (const [path, { options }] of disk.sources.projects) {
    disk.buildInfo.discard(path);
    // Only now does the output of the projects before it exist.
    const snapshot = server.createSnapshot({ openProjects: [path] });
    const { program } = snapshot.getConfiguredProject(path)!;
    const found = diagnose(program, options);
    const emitted = program.emit();
    snapshot.dispose();
    diagnostics.push(...api.sortAndDeduplicateDiagnostics([...found, ...emitted.diagnostics]));
    hasOutput ||= !emitted.emitSkipped;
    if (diagnostics.length > 0 && request.solution?.stopBuildOnErrors) break;
  }
  const failure = hasOutput ? Exit.ErrorsWithOutput : Exit.ErrorsWithoutOutput;
  return { status: diagnostics.length > 0 ? failure : Exit.Success, diagnostics };
}
