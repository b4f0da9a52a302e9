import type { Problem } from '../syntax/block';
import type { Lines } from '../syntax/Lines';
import { MAY_BE_NEWER } from '../syntax/problems';
import { Expansion } from './Expansion';
import { identityMap, sourceMapOf, type SourceMap } from './sourceMap';

export interface ExpandOptions {
  /** Names the source in the map and in diagnostics. A `.tsx` ending allows JSX. */
  fileName?: string;
  /** Gives code to read and not to run, without helpers or casts, as on a terminal. */
  readable?: boolean;
}

/** A malformed block, or another syntax error in a file that has blocks. */
export interface Diagnostic {
  fileName: string;
  code: number;
  message: string;
  /** In UTF-16 units from the start of the source. */
  start: number;
  length: number;
  /** Counted from 1, as is `column`. */
  line: number;
  column: number;
  /** What else it may be than a mistake. */
  note?: string;
}

export interface ExpandResult {
  readonly code: string;
  /** Made when it is first read. */
  readonly map: SourceMap;
  readonly diagnostics: Diagnostic[];
}

export function toDiagnostic(problem: Problem, fileName: string, lines: Lines): Diagnostic {
  const { code, message, start, end } = problem;
  const { line, column } = lines.locationOf(start);
  const mark = line === 0 && lines.text.startsWith('\uFEFF') ? 1 : 0;
  return {
    fileName,
    code,
    message,
    start,
    length: end - start,
    line: line + 1,
    column: column + 1 - mark,
  };
}

/** For a host with no compiler of its own to find the ordinary syntax errors. */
export function syntaxDiagnostics({
  problems,
  syntax,
  fileName,
  sourceLines,
}: Expansion): Diagnostic[] {
  const faults = problems.length > 0 ? problems : syntax.errors;
  return faults.map((fault) => ({
    ...toDiagnostic(fault, fileName, sourceLines),
    ...(fault.start === syntax.unread?.start && { note: MAY_BE_NEWER }),
  }));
}

/**
 * Replaces each with-block in `source` by the try/finally that it means, as indented TypeScript.
 * Text without blocks comes back unchanged. Bad source gives diagnostics, never an exception.
 */
export function expand(
  source: string,
  { fileName = 'input.ts', readable = false }: ExpandOptions = {},
): ExpandResult {
  const shape = readable ? 'readable' : 'plain';
  const expansion = Expansion.of(source, fileName, { shape, indented: true });
  let map: SourceMap | undefined;
  return {
    code: expansion?.code ?? source,
    get map() {
      return (map ??= expansion ? sourceMapOf(expansion) : identityMap(source, fileName));
    },
    diagnostics: expansion ? syntaxDiagnostics(expansion) : [],
  };
}
