// Compile on save.
import { restoreDiagnostics } from '../../../typescript/classic/diagnostics';
import { restoreOutput } from '../../../core/mapping/outputMaps';
import type { EditorContext, Service } from '../context';
import { findExpanded } from './diagnostics';

export function emit({ inner, mapOf }: EditorContext): Partial<Service> {
  return {
    getEmitOutput(fileName, ...rest) {
      const output = inner.getEmitOutput(fileName, ...rest);
      const { expansion } = mapOf(fileName);
      if (!expansion) return output;
      const outputFiles = output.outputFiles.map((file) => ({
        ...file,
        text: restoreOutput(file.name, file.text, ({ sources }) =>
          sources.length === 1 ? [expansion] : [],
        ),
      }));
      const diagnostics = restoreDiagnostics(output.diagnostics, findExpanded(mapOf));
      return { ...output, outputFiles, diagnostics };
    },
  };
}
