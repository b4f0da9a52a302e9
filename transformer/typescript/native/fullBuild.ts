// Compiles each project whole, through the public `Program`. Unlike the orchestrator, that can start the
// content mappers of `--runExternalCode`.
import { diagnose } from '../builds/diagnose';
import { ExitCode } from '../builds/Request';
import type { BuildResult, Diagnostic } from './api';
import type { BuildSession } from './BuildSession';

/** Otherwise an open project reads the sources of those that it references, and not their output. */
export const READS_OUTPUT: [string, unknown] = ['disableSourceOfProjectReferenceRedirect', true];

export function fullBuild({ api, server, disk, request }: BuildSession): BuildResult {
  const diagnostics: Diagnostic[] = [];
  let hasOutput = false;
  for (const [path, { options }] of disk.sources.projects) {
    disk.buildInfo.discard(path);
    // Only now does the output of the projects before it exist.
    const snapshot = server.createSnapshot({ openProjects: [path] });
    const { program } = snapshot.getConfiguredProject(path)!;
    const found = diagnose(program, options, [
      () => program.getProgramDiagnostics(),
      () => [...program.getSemanticDiagnostics(), ...program.getGlobalDiagnostics()],
    ]);
    const emitted = program.emit();
    snapshot.dispose();
    diagnostics.push(...api.sortAndDeduplicateDiagnostics([...found, ...emitted.diagnostics]));
    hasOutput ||= !emitted.emitSkipped;
    if (diagnostics.length > 0 && request.solution?.stopBuildOnErrors) break;
  }
  const failure = hasOutput ? ExitCode.ErrorsWithOutput : ExitCode.ErrorsWithoutOutput;
  return { status: diagnostics.length > 0 ? failure : ExitCode.Success, diagnostics };
}
