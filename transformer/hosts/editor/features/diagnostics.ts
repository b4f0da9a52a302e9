import type ts from 'typescript';
import {
  restoreDiagnostics,
  restoreSyntacticDiagnostics,
  type FindExpanded,
} from '../../diagnostics';
import type { Context, MapOf, Service } from '../context';
import { toSpan, type FileMap } from '../FileMap';
import { originalOf } from '../snapshots';

const CANNOT_FIND_NAME = 2304;

export function findExpanded(mapOf: MapOf): FindExpanded {
  return (file) => {
    const expansion = file && mapOf(file.fileName).expansion;
    return expansion && { expansion, original: originalOf(file, expansion) };
  };
}

function chainWithoutGenerated(
  chain: ts.DiagnosticMessageChain,
  map: FileMap,
): ts.DiagnosticMessageChain {
  const next = chain.next?.map((link) => chainWithoutGenerated(link, map));
  return { ...chain, messageText: map.withoutGenerated(chain.messageText), next };
}

function withoutGenerated<T extends ts.Diagnostic>(diagnostic: T, map: FileMap): T {
  const { messageText } = diagnostic;
  if (typeof messageText !== 'string') {
    return { ...diagnostic, messageText: chainWithoutGenerated(messageText, map) };
  }
  if (!map.namesGenerated(messageText)) return diagnostic;
  const [, complaint] = /^(Cannot find name '.*'\.) Did you mean/.exec(messageText) ?? [];
  return complaint
    ? {
        ...diagnostic,
        code: CANNOT_FIND_NAME,
        messageText: complaint,
        relatedInformation: undefined,
      }
    : { ...diagnostic, messageText: map.withoutGenerated(messageText) };
}

export function diagnostics({ inner, mapOf }: Context): Partial<Service> {
  const find = findExpanded(mapOf);

  function isWritten({ start }: ts.Diagnostic, map: FileMap): boolean {
    return start === undefined || map.cursorToSource(start) !== undefined;
  }

  function restore<T extends ts.Diagnostic>(all: T[], map: FileMap): T[] {
    return restoreDiagnostics(all, find).map((diagnostic) => withoutGenerated(diagnostic, map));
  }

  /** A compiler stops at a syntax error. An editor goes on, into code generated from a guess. */
  function restoreSemantic(all: ts.Diagnostic[], map: FileMap): ts.Diagnostic[] {
    const syntax = map.expansion?.syntax;
    if (!syntax || syntax.problems.length + syntax.errors.length === 0) return restore(all, map);
    const isSound = ({ start = 0, length = 0 }: ts.Diagnostic): boolean =>
      map.ifWritten({ start, length }) !== undefined;
    return restore(all.filter(isSound), map);
  }

  return {
    getSyntacticDiagnostics(fileName) {
      const all = inner.getSyntacticDiagnostics(fileName);
      const file = inner.getProgram()?.getSourceFile(fileName);
      return file ? restoreSyntacticDiagnostics(all, [file], find) : all;
    },

    getSemanticDiagnostics: (fileName) =>
      restoreSemantic(inner.getSemanticDiagnostics(fileName), mapOf(fileName)),

    getRegionSemanticDiagnostics(fileName, ranges) {
      const map = mapOf(fileName);
      const views = ranges.map(({ pos, end }) =>
        toSpan(map.viewToCode({ start: pos, length: end - pos })),
      );
      const region = inner.getRegionSemanticDiagnostics(
        fileName,
        views.map(({ start, end }) => ({ pos: start, end })),
      );
      if (!region) return undefined;
      const spans = region.spans.map((span) => map.loosely(span));
      return { diagnostics: restoreSemantic(region.diagnostics, map), spans };
    },

    getSuggestionDiagnostics(fileName) {
      const map = mapOf(fileName);
      const all = inner.getSuggestionDiagnostics(fileName);
      return restore(
        all.filter((diagnostic) => isWritten(diagnostic, map)),
        map,
      );
    },
  };
}
