import { findWarnings, isSuspect, type Warning } from '../../core/warnings';
import { answerLater } from '../../core/warnings/compiler';
import { entryOf } from '../../project/pluginEntry';
import type { WithSnapshot } from './api';
import type { Document } from './Document';
import { configured } from './Documents';
import { pathOf } from './paths';

/** @param answered As for {@link WithSnapshot}. */
export type WarningsOf = (document: Document, answered?: Promise<unknown>) => Promise<Warning[]>;

export function warningsFrom(withSnapshot: WithSnapshot): WarningsOf {
  return async ({ expansion, uri, text, codeText }, answered) => {
    const fileName = expansion?.fileName ?? pathOf(uri);
    const { levels } = entryOf(configured(fileName)?.config.compilerOptions ?? {});
    if (!isSuspect({ fileName, text, expansion }, levels, true)) return [];
    return withSnapshot(async (snapshot, enums) => {
      const project = await snapshot.getDefaultProjectForFile({ uri });
      const file = await project?.program.getSourceFile({ uri });
      // If the user has typed on, the editor asks again.
      if (file?.text !== codeText) return [];
      return answerLater(
        findWarnings(file, expansion, { checker: project!.checker, enums, levels }),
      );
    }, answered);
  };
}
