// Quick fixes.
import type ts from 'typescript';
import { FIXABLE_ERRORS, fixForError } from '../../../core/fixes/errors';
import type { Fix } from '../../../core/fixes/Fix';
import type { Problem } from '../../../core/syntax/block';
import { codeOf, NAMES } from '../../../core/warnings/kinds';
import { restoreDiagnostics, warningsIn } from '../../../typescript/classic/diagnostics';
import type { EditorContext, Service } from '../context';
import { restoreChanges, toChange } from '../TextMap';
import { findExpanded } from './diagnostics';

const OWN_CODES = [...FIXABLE_ERRORS, ...NAMES.map(codeOf)];

/** TypeScript's own list of fixes, which is not public. */
interface Registry {
  readonly codefix?: {
    registerCodeFix(fix: { errorCodes: number[]; getCodeActions(): undefined }): void;
  };
}

export function fixes({ ts, inner, mapOf }: EditorContext): Partial<Service> {
  // An editor asks only about the codes that the server lists, and asks for that list with no file.
  if (!ts.getSupportedCodeFixes().includes(String(OWN_CODES[0])))
    (ts as Registry).codefix?.registerCodeFix({
      errorCodes: OWN_CODES,
      getCodeActions: () => undefined,
    });

  /** What ts-with itself reports in a file, each with its fix. */
  function fixable(fileName: string): (Problem & { readonly fix?: Fix | undefined })[] {
    const { expansion } = mapOf(fileName);
    const program = inner.getProgram()!;
    const warnings = warningsIn(
      ts,
      program,
      program.getSourceFile(fileName)!,
      (file) => mapOf(file.fileName).expansion,
    );
    if (!expansion) return warnings;
    const semantic = restoreDiagnostics(
      inner.getSemanticDiagnostics(fileName),
      findExpanded(mapOf),
    );
    const errors = semantic.map(({ code, messageText, start = 0, length = 0 }) => ({
      code,
      message: ts.flattenDiagnosticMessageText(messageText, '\n'),
      start,
      end: start + length,
    }));
    const own = [...expansion.problems, ...errors].filter(({ code }) =>
      FIXABLE_ERRORS.includes(code),
    );
    return [...warnings, ...own.map((error) => ({ ...error, fix: fixForError(expansion, error) }))];
  }

  function ownFixes(
    fileName: string,
    start: number,
    end: number,
    codes: readonly number[],
  ): ts.CodeFixAction[] {
    if (!codes.some((code) => OWN_CODES.includes(code))) return [];
    const fix = fixable(fileName).findLast(
      (one) => codes.includes(one.code) && one.start <= start && end <= one.end,
    )?.fix;
    if (!fix) return [];
    const changes = [{ fileName, textChanges: fix.edits.map(toChange) }];
    return [{ fixName: 'ts-with', description: fix.title, changes }];
  }

  return {
    getCodeFixesAtPosition(fileName, start, end, codes, format, preferences) {
      const map = mapOf(fileName);
      const range = map.codeRange({ pos: start, end });
      const own = ownFixes(fileName, start, end, codes);
      if (!range) return own;
      const canFixAll = (fixId: object): boolean => {
        const all = inner.getCombinedCodeFix(
          { type: 'file', fileName },
          fixId,
          format,
          preferences,
        );
        return restoreChanges(all.changes, map, mapOf) !== undefined;
      };
      const proposed = inner.getCodeFixesAtPosition(
        fileName,
        range.pos,
        range.end,
        codes,
        format,
        preferences,
      );
      const restored = proposed.flatMap((fix) => {
        const changes = restoreChanges(fix.changes, map, mapOf);
        if (!changes) return [];
        if (!map.expansion || !fix.fixId || canFixAll(fix.fixId)) return { ...fix, changes };
        return { ...fix, changes, fixId: undefined, fixAllDescription: undefined };
      });
      return [...own, ...restored];
    },

    getCombinedCodeFix(scope, ...rest) {
      const fix = inner.getCombinedCodeFix(scope, ...rest);
      const changes = restoreChanges(fix.changes, mapOf(scope.fileName), mapOf);
      return changes ? { ...fix, changes } : { changes: [] };
    },
  };
}
