// What `-b --dry` and `-b --verbose` say. The orchestrator keeps its own account to itself.
import { spawnSync } from 'node:child_process';
import { EOL } from 'node:os';
import { tscOf } from '../../project/compilers';
import { shortPath } from '../builds/Reporter';
import { ExitCode } from '../builds/Request';
import type { BuildSession } from './BuildSession';

/** A dry build compiles nothing, so blocks do not stand in the way of tsc itself. Gives its exit code. */
export function dryRun({ typescript, request, reporter, disk }: BuildSession): number {
  const { clean, force, verbose } = request.solution!;
  const flags = {
    clean,
    verbose,
    force: !clean && (force || disk.buildInfo.isAnyWithheld(disk.sources)),
    pretty: reporter.pretty,
  };
  const given = Object.entries(flags).flatMap(([name, isOn]) => (isOn ? `--${name}` : []));
  const { status, stdout, error } = spawnSync(
    process.execPath,
    [tscOf(typescript), '-b', '--dry', ...request.configPaths, ...given, ...request.compilerArgs],
    { encoding: 'utf8', stdio: ['ignore', 'pipe', 'inherit'], maxBuffer: Infinity },
  );
  if (error) throw error;
  reporter.write(stdout);
  return status ?? ExitCode.ErrorsWithoutOutput;
}

/** @param failed The projects that have errors. */
export function tellProgress(
  { reporter, disk, switches }: BuildSession,
  failed: readonly string[],
): void {
  const projects = [...disk.sources.projects];
  const list = projects.map(([path]) => `${EOL}    * ${shortPath(path)}`);
  reporter.progress(`Projects in this build: ${list.join('')}`);
  for (const [path] of projects.filter(([, { fileNames }]) => fileNames.length > 0)) {
    const name = shortPath(path);
    if (switches.runExternalCode || disk.buildInfo.wasWritten(path) || failed.includes(path))
      reporter.progress(`Building project '${name}'...`);
    else if (failed.length === 0) reporter.progress(`Project '${name}' is up to date`);
    else reporter.progress(`Project '${name}' was not built`);
  }
}
