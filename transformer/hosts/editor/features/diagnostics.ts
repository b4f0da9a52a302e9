import {
  restoreDiagnostics,
  warningDiagnostics,
  type FindExpanded,
} from '../../../typescript/classic/diagnostics';
import type { EditorContext, Service } from '../context';
import { originalOf } from '../snapshots';
import type { MapOf } from '../TextMap';

export function findExpanded(mapOf: MapOf): FindExpanded {
  return (file) => {
    const expansion = file && mapOf(file.fileName).expansion;
    return expansion && { expansion, original: originalOf(file, expansion) };
  };
}

export function diagnostics({ ts, inner, mapOf }: EditorContext): Partial<Service> {
  const find = findExpanded(mapOf);

  return {
    getSyntacticDiagnostics(fileName) {
      const all = inner.getSyntacticDiagnostics(fileName);
      return restoreDiagnostics(all, find, 'syntactic', [
        inner.getProgram()!.getSourceFile(fileName)!,
      ]);
    },

    getSemanticDiagnostics(fileName) {
      const errors = restoreDiagnostics(inner.getSemanticDiagnostics(fileName), find);
      const program = inner.getProgram()!;
      return [
        ...errors,
        ...warningDiagnostics(ts, program, program.getSourceFile(fileName)!, find),
      ];
    },

    getRegionSemanticDiagnostics(fileName, ranges) {
      const map = mapOf(fileName);
      const views = ranges.map(({ pos, end }) => map.viewToCode({ start: pos, end }));
      const region = inner.getRegionSemanticDiagnostics(
        fileName,
        views.map(({ start, end }) => ({ pos: start, end })),
      );
      if (!region) return undefined;
      const spans = region.spans.map((span) => map.looseSpan(span));
      return { diagnostics: restoreDiagnostics(region.diagnostics, find), spans };
    },

    getSuggestionDiagnostics: (fileName) =>
      restoreDiagnostics(inner.getSuggestionDiagnostics(fileName), find, 'suggestion'),
  };
}
