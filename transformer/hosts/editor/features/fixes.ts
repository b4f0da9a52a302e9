// Quick fixes.
import type ts from 'typescript';
import { ADD_AWAIT, UNAWAITED_RETURN } from '../../../core/warnings';
import { warningsIn } from '../../../typescript/classic/diagnostics';
import type { Context, Service } from '../context';
import { restoreChanges, toChange } from '../TextMap';

/** TypeScript's own list of fixes, which is not public. */
interface Registry {
  readonly codefix?: {
    registerCodeFix(fix: { errorCodes: number[]; getCodeActions(): undefined }): void;
  };
}

export function fixes({ ts, inner, mapOf }: Context): Partial<Service> {
  // An editor asks only about the codes that the server lists, and asks for that list with no file.
  if (!ts.getSupportedCodeFixes().includes(String(UNAWAITED_RETURN))) {
    (ts as Registry).codefix?.registerCodeFix({
      errorCodes: [UNAWAITED_RETURN],
      getCodeActions: () => undefined,
    });
  }

  function addAwait(fileName: string, start: number, end: number): ts.CodeFixAction[] {
    const { expansion } = mapOf(fileName);
    const program = inner.getProgram()!;
    const warnings = expansion
      ? warningsIn(program, program.getSourceFile(fileName)!, expansion)
      : [];
    const edits = warnings.findLast(
      (warning) => warning.start <= start && end <= warning.end,
    )?.edits;
    const changes = [{ fileName, textChanges: edits?.map(toChange) ?? [] }];
    return edits ? [{ fixName: 'addAwaitInWithBlock', description: ADD_AWAIT, changes }] : [];
  }

  return {
    getCodeFixesAtPosition(fileName, start, end, codes, format, preferences) {
      const map = mapOf(fileName);
      const range = map.codeRange({ pos: start, end });
      if (!range) return [];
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
      const own = codes.includes(UNAWAITED_RETURN) ? addAwait(fileName, start, end) : [];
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
