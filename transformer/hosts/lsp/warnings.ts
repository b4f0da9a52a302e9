import { findWarnings, mayHaveWarnings, type Warning } from '../../core/warnings';
import { answerLater, type CompilerView } from '../../core/warnings/compiler';
import { entryOf } from '../../project/pluginEntry';
import type { WithSnapshot } from './api';
import type { Document } from './Document';
import { configured, type Documents } from './Documents';
import { normalPath, pathOf } from './paths';

/** @param answered As for {@link WithSnapshot}. */
export type WarningsOf = (document: Document, answered?: Promise<unknown>) => Promise<Warning[]>;

export function warningsFrom(withSnapshot: WithSnapshot, documents: Documents): WarningsOf {
  return async ({ expansion, uri, text, codeText }, answered) => {
    const fileName = expansion?.fileName ?? pathOf(uri);
    const { levels } = entryOf(configured(fileName)?.config.compilerOptions ?? {});
    if (!mayHaveWarnings({ fileName, text, expansion }, levels, true)) return [];
    return withSnapshot(async (snapshot, enums) => {
      const project = await snapshot.getDefaultProjectForFile({ uri });
      const file = await project?.program.getSourceFile({ uri });
      // If the user has typed on, the editor asks again.
      if (file?.text !== codeText) return [];
      const expansionOf: CompilerView['expansionOf'] = (one) => {
        if (one === file) return expansion;
        const other = documents.at(normalPath(one.fileName));
        return other?.codeText === one.text ? other.expansion : undefined;
      };
      const compiler = { checker: project!.checker, enums, expansionOf };
      return (await answerLater(findWarnings([file], compiler, levels))).flat();
    }, answered);
  };
}
