import type ts from 'typescript';
import type { Expansion } from '../../../core/expansion/Expansion';
import { restoreInserted, type Edit } from '../../../core/mapping/edits';
import type { EditorContext, Service } from '../context';
import { restoreChanges, toEdit, type TextMap } from '../TextMap';

type Selection = number | ts.TextRange;
type ActionRange = NonNullable<ts.RefactorActionInfo['range']>;

const REFUSAL = 'This refactoring cannot be applied across a with-block.';
const MOVE_TO_FILE = 'Move to file';
const MOVE_TO_NEW_FILE = 'Move to a new file';

function selectionToCode(selection: Selection, map: TextMap): Selection | undefined {
  return typeof selection === 'number' ? map.cursorToCode(selection) : map.codeRange(selection);
}

function restoreRange(
  range: ActionRange,
  { codeLines, sourceLines, positions }: Expansion,
): ActionRange {
  const offsetOf = ({ line, offset }: ActionRange['start']): number =>
    codeLines.offsetOf(line, offset);
  const locationOf = (position: number): ActionRange['start'] => {
    const { line, column } = sourceLines.locationOf(position);
    return { line, offset: column };
  };
  const { start, end } = positions.toSource({
    start: offsetOf(range.start),
    end: offsetOf(range.end),
  });
  return { start: locationOf(start), end: locationOf(end) };
}

export function refactors({ ts, project, inner, mapOf }: EditorContext): Partial<Service> {
  const getEditsForRefactor: Service['getEditsForRefactor'] = (
    fileName,
    format,
    selection,
    ...rest
  ) => {
    const map = mapOf(fileName);
    const inCode = selectionToCode(selection, map);
    if (inCode === undefined) return { edits: [], notApplicableReason: REFUSAL };
    const result = inner.getEditsForRefactor(fileName, format, inCode, ...rest);
    if (!result) return undefined;
    const edits = restoreChanges(result.edits, map, mapOf);
    if (!edits) return { edits: [], notApplicableReason: REFUSAL };

    const { renameFilename, renameLocation } = result;
    if (renameLocation === undefined || !renameFilename || !mapOf(renameFilename).expansion) {
      return { ...result, edits };
    }
    const changesIn = (all: readonly ts.FileTextChanges[]): Edit[] =>
      all.flatMap((edit) => (edit.fileName === renameFilename ? edit.textChanges.map(toEdit) : []));
    const restored = restoreInserted(renameLocation, changesIn(result.edits), changesIn(edits));
    return { ...result, edits, renameLocation: restored };
  };

  /** Only its edits show whether an action keeps clear of generated code. */
  function canApply(
    fileName: string,
    selection: Selection,
    refactor: string,
    action: string,
    preferences: ts.UserPreferences | undefined,
  ): boolean {
    const format = project.projectService.getFormatCodeOptions(
      ts.server.toNormalizedPath(fileName),
    );
    // Moving to a file that is yet to be chosen takes the same code along as moving to a new one.
    const [name, actionName] =
      refactor === MOVE_TO_FILE ? [MOVE_TO_NEW_FILE, MOVE_TO_NEW_FILE] : [refactor, action];
    try {
      const result = getEditsForRefactor(
        fileName,
        format,
        selection,
        name,
        actionName,
        preferences,
      );
      return result?.notApplicableReason !== REFUSAL;
    } catch (error) {
      if (error instanceof ts.OperationCanceledException) throw error;
      // One action that TypeScript cannot carry out should not take the others with it.
      return false;
    }
  }

  return {
    getEditsForRefactor,

    getApplicableRefactors(fileName, selection, preferences, ...rest) {
      const map = mapOf(fileName);
      const inCode = selectionToCode(selection, map);
      if (inCode === undefined) return [];
      const all = inner.getApplicableRefactors(fileName, inCode, preferences, ...rest);
      const { expansion } = map;
      if (!expansion) return all;
      return all.flatMap((refactor) => {
        const actions = refactor.actions
          .filter(
            (one) =>
              one.notApplicableReason ||
              canApply(fileName, selection, refactor.name, one.name, preferences),
          )
          .map((one) => ({
            ...one,
            description: map.withoutGenerated(one.description),
            range: one.range && restoreRange(one.range, expansion),
          }));
        return actions.length > 0 ? { ...refactor, actions } : [];
      });
    },

    getMoveToRefactoringFileSuggestions(fileName, selection, ...rest) {
      const inCode = selectionToCode(selection, mapOf(fileName));
      if (inCode === undefined) return { newFileName: '', files: [] };
      return inner.getMoveToRefactoringFileSuggestions(fileName, inCode, ...rest);
    },
  };
}
