import type ts from 'typescript';
import { replacementOf, type TypeScript } from './expandedFiles';
import { restorePositions } from './restorePositions';

/** One copy of a package that is installed twice is a redirect to the other. */
type MaybeRedirect = ts.SourceFile & { redirectInfo?: { unredirected: ts.SourceFile } };

const expandingHosts = new WeakSet<ts.CompilerHost>();

/**
 * Makes `host` serve expanded files from now on. Changing it in place means that a rebuild under
 * `-w` begins with them, and makes one program rather than two.
 */
export function serveExpansions(ts: TypeScript, host: ts.CompilerHost): void {
  if (expandingHosts.has(host)) return;
  expandingHosts.add(host);
  const { getSourceFile, getSourceFileByPath } = host;
  const expand = (file: ts.SourceFile | undefined): ts.SourceFile | undefined =>
    file && replacementOf(ts, file);
  host.getSourceFile = (...args) => expand(getSourceFile.apply(host, args));
  if (getSourceFileByPath) {
    host.getSourceFileByPath = (...args) => expand(getSourceFileByPath.apply(host, args));
  }
}

/** The same program again, with nothing read or parsed but the expansions. */
function recreate(ts: TypeScript, program: ts.Program, host: ts.CompilerHost): ts.Program {
  const getSourceFile: ts.CompilerHost['getSourceFile'] = (fileName, ...rest) => {
    const known: MaybeRedirect | undefined = program.getSourceFile(fileName);
    const file =
      known?.redirectInfo?.unredirected ?? known ?? host.getSourceFile(fileName, ...rest);
    return file && replacementOf(ts, file);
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
  // Another program transformer that edits text must be given the user's, or positions are lost.
  const plugins = (program.getCompilerOptions().plugins ?? []) as { transformProgram?: boolean }[];
  if (plugins.filter((plugin) => plugin.transformProgram).length <= 1) serveExpansions(ts, host);
  const isCurrent = program.getSourceFiles().every((file) => replacementOf(ts, file) === file);
  const expanded = isCurrent ? program : recreate(ts, program, host);
  restorePositions(ts, expanded, host);
  return expanded;
}
