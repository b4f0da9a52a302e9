// The commands that rewrite imports.
import type { EditorContext, Service } from '../context';
import { restoreChanges } from '../TextMap';

export function imports({ inner, mapOf }: EditorContext): Partial<Service> {
  return {
    organizeImports: (scope, ...rest) =>
      restoreChanges(inner.organizeImports(scope, ...rest), mapOf(scope.fileName), mapOf) ?? [],

    getEditsForFileRename: (oldPath, ...rest) =>
      restoreChanges(inner.getEditsForFileRename(oldPath, ...rest), mapOf(oldPath), mapOf) ?? [],
  };
}
