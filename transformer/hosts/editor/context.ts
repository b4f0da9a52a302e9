import type ts from 'typescript';
import type { TypeScript } from '../../typescript/classic/expandedFiles';
import type { MapOf, TextMap } from './TextMap';

/** A language service, with the methods that tsserver calls but TypeScript does not declare. */
export interface Service extends ts.LanguageService {
  getRegionSemanticDiagnostics(
    fileName: string,
    ranges: ts.TextRange[],
  ): { diagnostics: ts.Diagnostic[]; spans: ts.TextSpan[] } | undefined;
  updateIsDefinitionOfReferencedSymbols(
    symbols: readonly ts.ReferencedSymbol[],
    known: { has(span: ts.DocumentSpan): boolean; add(span: ts.DocumentSpan): unknown },
  ): boolean;
  mapCode(
    fileName: string,
    contents: string[],
    focus: ts.TextSpan[][] | undefined,
    format: ts.FormatCodeSettings,
    preferences: ts.UserPreferences,
  ): readonly ts.FileTextChanges[];
}

/** What each feature is made from. */
export interface EditorContext {
  readonly ts: TypeScript;
  readonly project: ts.server.Project;
  /** Sees the expansions, and counts positions in them. */
  readonly inner: Service;
  readonly mapOf: MapOf;
}

/** Asks `method` about a cursor in the user's text. A head's punctuation has no answer. */
export function atCursor<Rest extends unknown[], Answer, Result>(
  { inner, mapOf }: EditorContext,
  method: (fileName: string, position: number, ...rest: Rest) => Answer | undefined,
  restore: (answer: Answer, map: TextMap) => Result,
): (fileName: string, position: number, ...rest: Rest) => Result | undefined {
  return (fileName, position, ...rest) => {
    const map = mapOf(fileName);
    const cursor = map.cursorToCode(position);
    const answer = cursor === undefined ? undefined : method.call(inner, fileName, cursor, ...rest);
    return answer === undefined ? undefined : restore(answer, map);
  };
}
