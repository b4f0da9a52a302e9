// Declines the edits that rest on knowing every use of a name, while a block hides some.
import type ts from 'typescript';
import { whyUnreadable } from '../../core/mapping/unreadable';
import type { EditorContext, Service } from './context';
import { nameWithEnding } from './snapshots';

/** The fixes that delete code which seems unused or unreachable. The names of their ids begin alike. */
const DELETES = /^(?:unusedIdentifier|fixUnreachableCode|fixUnusedLabel)/;

/** Where an answer has no place for a reason, the request fails with it. The server appends the stack. */
function decline(reason: string | undefined): void {
  if (reason) throw Object.assign(new Error(reason), { stack: '' });
}

export function declining(
  { ts, project, inner, mapOf }: EditorContext,
  service: Service,
): Partial<Service> {
  function reasonIn(file: ts.SourceFile | undefined): string | undefined {
    if (!file) return undefined;
    const name = nameWithEnding(ts, project, file.fileName);
    return whyUnreadable(name, file.text, mapOf(file.fileName).expansion);
  }

  const inFile = (fileName: string): string | undefined =>
    reasonIn(inner.getProgram()?.getSourceFile(fileName));

  /** A file that lacks the name can still hide a use, since types are inferred from its code. */
  const inProgram = (): string | undefined =>
    inner.getProgram()?.getSourceFiles().map(reasonIn).find(Boolean);

  return {
    getRenameInfo(...args) {
      const reason = inProgram();
      if (reason) return { canRename: false, localizedErrorMessage: reason };
      return service.getRenameInfo(...args);
    },

    // The server asks this of each project that shares the name, and the above only of the first.
    findRenameLocations(fileName, position, inStrings, inComments, preferences) {
      decline(inProgram());
      const options = preferences as ts.UserPreferences;
      return service.findRenameLocations(fileName, position, inStrings, inComments, options);
    },

    organizeImports(scope, ...rest) {
      const onlySorts =
        scope.mode === ts.OrganizeImportsMode.SortAndCombine ||
        (!scope.mode && scope.skipDestructiveCodeActions);
      if (!onlySorts) decline(inFile(scope.fileName));
      return service.organizeImports(scope, ...rest);
    },

    getCodeFixesAtPosition(fileName, ...rest) {
      const all = service.getCodeFixesAtPosition(fileName, ...rest);
      const kept = all.filter(({ fixName }) => !DELETES.test(fixName));
      return kept.length < all.length && inFile(fileName) ? kept : all;
    },

    getCombinedCodeFix(scope, fixId, ...rest) {
      if (typeof fixId === 'string' && DELETES.test(fixId)) decline(inFile(scope.fileName));
      return service.getCombinedCodeFix(scope, fixId, ...rest);
    },

    getEditsForRefactor(...args) {
      const reason = inProgram();
      if (reason) return { edits: [], notApplicableReason: reason };
      return service.getEditsForRefactor(...args);
    },
  };
}
