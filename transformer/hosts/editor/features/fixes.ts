// Quick fixes, and the commands that rewrite imports.
import type { Context, Service } from '../context';
import { restoreEdits } from '../edits';

export function fixes({ inner, mapOf }: Context): Partial<Service> {
  return {
    getCodeFixesAtPosition(fileName, start, end, codes, format, preferences) {
      const map = mapOf(fileName);
      const range = map.rangeToCode({ pos: start, end });
      if (!range) return [];
      const canFixAll = (fixId: object): boolean => {
        const all = inner.getCombinedCodeFix(
          { type: 'file', fileName },
          fixId,
          format,
          preferences,
        );
        return restoreEdits(all.changes, map, mapOf) !== undefined;
      };
      const proposed = inner.getCodeFixesAtPosition(
        fileName,
        range.pos,
        range.end,
        codes,
        format,
        preferences,
      );
      return proposed.flatMap((fix) => {
        const changes = restoreEdits(fix.changes, map, mapOf);
        if (!changes) return [];
        if (!map.expansion || !fix.fixId || canFixAll(fix.fixId)) return { ...fix, changes };
        return { ...fix, changes, fixId: undefined, fixAllDescription: undefined };
      });
    },

    getCombinedCodeFix(scope, ...rest) {
      const fix = inner.getCombinedCodeFix(scope, ...rest);
      const changes = restoreEdits(fix.changes, mapOf(scope.fileName), mapOf);
      return changes ? { ...fix, changes } : { changes: [] };
    },

    organizeImports: (scope, ...rest) =>
      restoreEdits(inner.organizeImports(scope, ...rest), mapOf(scope.fileName), mapOf) ?? [],

    getEditsForFileRename: (oldPath, ...rest) =>
      restoreEdits(inner.getEditsForFileRename(oldPath, ...rest), mapOf(oldPath), mapOf) ?? [],
  };
}
