// Swaps a compiler's source files for their expansions, and remembers which is which.
import { createHash } from 'node:crypto';
import type ts from 'typescript';
import { Expansion } from '../../expansion/Expansion';
import { fingerprint } from '../../version';

export type TypeScript = typeof ts;

/** The fields that a host or a program sets on a file after parsing it. */
interface HostedFile extends ts.SourceFile {
  version?: string;
  path?: string;
  resolvedPath?: string;
  scriptKind?: ts.ScriptKind;
  jsDocParsingMode?: ts.JSDocParsingMode;
  scriptSnapshot?: ts.IScriptSnapshot;
  setExternalModuleIndicator?: (file: ts.SourceFile) => void;
}

export interface ExpandedFile {
  readonly expansion: Expansion;
  /** The user's text as a file, for diagnostics to point into. */
  readonly original: ts.SourceFile;
}

/**
 * Ends the path of an `original`. A build-info file stores diagnostics by path, and when the next
 * build replays them they must find the user's text again, not the expansion.
 */
export const ORIGINAL_SUFFIX = '?ts-with';

// Keyed by file, so an entry lives exactly as long as some host or program keeps that file.
const replacements = new WeakMap<ts.SourceFile, ts.SourceFile>();
const expandedFiles = new WeakMap<ts.SourceFile, ExpandedFile>();

export function expandedFileOf(file: ts.SourceFile | undefined): ExpandedFile | undefined {
  // Transformers work on updated copies of a file.
  const parsed = (file as { original?: ts.SourceFile } | undefined)?.original;
  return file && (expandedFiles.get(file) ?? expandedFileOf(parsed));
}

function versionOf(file: HostedFile): string | undefined {
  // A language service compares versions with its host's to decide whether a program is current.
  if (file.scriptSnapshot || file.version === undefined) return file.version;
  // `--incremental` compares them with the last build's, which another ts-with may have made.
  return createHash('sha256').update(file.version).update(fingerprint()).digest('hex');
}

function parseExpansion(ts: TypeScript, file: HostedFile, expansion: Expansion): ts.SourceFile {
  const { fileName, languageVersion, impliedNodeFormat, jsDocParsingMode, scriptKind } = file;
  const { setExternalModuleIndicator } = file;
  const options = {
    languageVersion,
    impliedNodeFormat,
    jsDocParsingMode,
    setExternalModuleIndicator,
  };
  const expanded: HostedFile = ts.createSourceFile(
    fileName,
    expansion.code,
    options,
    false,
    scriptKind,
  );
  expanded.version = versionOf(file);
  expandedFiles.set(expanded, {
    expansion,
    original: Object.create(file, {
      path: { get: () => expanded.path },
      resolvedPath: { get: () => expanded.resolvedPath! + ORIGINAL_SUFFIX },
    }) as ts.SourceFile,
  });
  return expanded;
}

/** The expansion of `file`, or `file` itself if it has no blocks. */
export function replacementOf(ts: TypeScript, file: ts.SourceFile): ts.SourceFile {
  if (file.isDeclarationFile || expandedFiles.has(file)) return file;
  let replacement = replacements.get(file);
  if (!replacement) {
    const expansion = Expansion.of(file.text, file.fileName, { dialect: 'branchless' });
    replacement = expansion ? parseExpansion(ts, file, expansion) : file;
    replacements.set(file, replacement);
  }
  return replacement;
}
