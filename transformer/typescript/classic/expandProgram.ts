import type ts from 'typescript';
import { pluginsOf } from '../../project/pluginEntry';
import { formatDiagnostic } from './diagnostics';
import { replacerFor, type Replace, type TypeScript } from './expandedFiles';
import type { HostedFile } from './internals';
import { restorePositions } from './restorePositions';

const expandingHosts = new WeakMap<ts.CompilerHost, Replace>();

/**
 * Makes `host` serve expanded files from now on. Changing it in place means that a rebuild under
 * `-w` begins with them, and makes one program rather than two.
 */
export function expandInHost(host: ts.CompilerHost, replace: Replace): void {
  const isExpanding = expandingHosts.has(host);
  expandingHosts.set(host, replace);
  if (isExpanding) return;
  const { getSourceFile, getSourceFileByPath } = host;
  const expand = (file: ts.SourceFile | undefined): ts.SourceFile | undefined =>
    file && expandingHosts.get(host)!(file);
  host.getSourceFile = (...args) => expand(getSourceFile.apply(host, args));
  if (getSourceFileByPath) {
    host.getSourceFileByPath = (...args) => expand(getSourceFileByPath.apply(host, args));
  }
}

/** The same program again, with nothing read or parsed but the expansions. */
function recreate(
  ts: TypeScript,
  program: ts.Program,
  host: ts.CompilerHost,
  replace: Replace,
): ts.Program {
  const getSourceFile: ts.CompilerHost['getSourceFile'] = (fileName, ...rest) => {
    const known: HostedFile | undefined = program.getSourceFile(fileName);
    const file =
      known?.redirectInfo?.unredirected ?? known ?? host.getSourceFile(fileName, ...rest);
    return file && replace(file);
  };
  return ts.createProgram({
    rootNames: program.getRootFileNames(),
    options: program.getCompilerOptions(),
    projectReferences: program.getProjectReferences(),
    configFileParsingDiagnostics: program.getConfigFileParsingDiagnostics(),
    host: { ...host, getSourceFile, getSourceFileByPath: undefined },
    oldProgram: program,
  });
}

/** The program that `program` would be if its blocks were written out. */
export function expandProgram(
  ts: TypeScript,
  program: ts.Program,
  host: ts.CompilerHost = ts.createCompilerHost(program.getCompilerOptions()),
): ts.Program {
  const options = program.getCompilerOptions();
  const replace = replacerFor(ts, options);
  // Another program transformer that edits text must be given the user's, or positions are lost.
  if (pluginsOf(options).filter((entry) => entry?.transformProgram).length <= 1)
    expandInHost(host, replace);
  const isCurrent = program.getSourceFiles().every((file) => replace(file) === file);
  const expanded = isCurrent ? program : recreate(ts, program, host, replace);
  // Standard output may be a tool's data, as under `jest --json`.
  const pretty = (options.pretty as boolean | undefined) ?? process.stderr.isTTY;
  restorePositions(ts, expanded, host, (warning) =>
    process.stderr.write(formatDiagnostic(ts, warning, pretty)),
  );
  return expanded;
}
