// What an editor draws on the code: colours, inlay hints and to-do marks.
import type ts from 'typescript';
import type { EditorContext, Service } from '../context';
import type { TextMap } from '../TextMap';

/** Maps the tokens of a list that holds each one's start, length and kind. */
export function mapEncoded(
  classifications: ts.Classifications,
  map: (span: ts.TextSpan, kind: number) => [ts.TextSpan, number] | undefined,
): ts.Classifications {
  const { spans: encoded } = classifications;
  const spans: number[] = [];
  for (let i = 0; i < encoded.length; i += 3) {
    const token = map({ start: encoded[i]!, length: encoded[i + 1]! }, encoded[i + 2]!);
    if (token) spans.push(token[0].start, token[0].length, token[1]);
  }
  return { ...classifications, spans };
}

export function annotations({ inner, mapOf }: EditorContext): Partial<Service> {
  function restorePart(part: ts.InlayHintDisplayPart, map: TextMap): ts.InlayHintDisplayPart {
    const text = map.withoutGenerated(part.text);
    const span = part.span && part.file ? mapOf(part.file).writtenSpan(part.span) : undefined;
    return span ? { ...part, text, span } : { text };
  }

  return {
    getEncodedSemanticClassifications(fileName, view, format) {
      const map = mapOf(fileName);
      const tokens = inner.getEncodedSemanticClassifications(fileName, map.codeView(view), format);
      return mapEncoded(tokens, (span, kind) => {
        const written = map.exactSpan(span);
        return written && [written, kind];
      });
    },

    getSemanticClassifications(
      fileName: string,
      view: ts.TextSpan,
      format?: ts.SemanticClassificationFormat,
    ) {
      const map = mapOf(fileName);
      const tokens = inner.getSemanticClassifications(fileName, map.codeView(view), format!);
      return (tokens as ts.ClassifiedSpan[]).flatMap((token) => {
        const textSpan = map.exactSpan(token.textSpan);
        return textSpan ? { ...token, textSpan } : [];
      });
    },

    provideInlayHints(fileName, view, preferences) {
      const map = mapOf(fileName);
      return inner.provideInlayHints(fileName, map.codeView(view), preferences).flatMap((hint) => {
        const position = map.cursorToSource(hint.position);
        if (position === undefined) return [];
        const displayParts = hint.displayParts?.map((part) => restorePart(part, map));
        return { ...hint, position, text: map.withoutGenerated(hint.text), displayParts };
      });
    },

    getTodoComments(fileName, descriptors) {
      const map = mapOf(fileName);
      return inner.getTodoComments(fileName, descriptors).flatMap((comment) => {
        const position = map.cursorToSource(comment.position);
        return position === undefined ? [] : { ...comment, position };
      });
    },
  };
}
