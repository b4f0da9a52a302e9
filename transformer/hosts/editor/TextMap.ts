// The mapping's spans and edits, in a language service's shapes.
import type ts from 'typescript';
import { restoreEdits, type Edit } from '../../core/mapping/edits';
import { FileMap } from '../../core/mapping/FileMap';
import type { Span } from '../../core/syntax/block';

export const toSpan = ({ start, length }: ts.TextSpan): Span => ({ start, end: start + length });
export const toTextSpan = ({ start, end }: Span): ts.TextSpan => ({ start, length: end - start });
export const toEdit = ({ span, newText }: ts.TextChange): Edit => ({
  ...toSpan(span),
  text: newText,
});
export const toChange = (edit: Edit): ts.TextChange => ({
  span: toTextSpan(edit),
  newText: edit.text,
});

export class TextMap extends FileMap {
  codeRange({ pos, end }: ts.TextRange): ts.TextRange | undefined {
    const span = this.rangeToCode({ start: pos, end });
    return span && { pos: span.start, end: span.end };
  }

  codeView(view: ts.TextSpan): ts.TextSpan {
    return toTextSpan(this.viewToCode(toSpan(view)));
  }

  exactSpan(span: ts.TextSpan): ts.TextSpan | undefined {
    const source = this.exactly(toSpan(span));
    return source && toTextSpan(source);
  }

  looseSpan(span: ts.TextSpan): ts.TextSpan {
    return toTextSpan(this.loosely(toSpan(span)));
  }

  writtenSpan(span: ts.TextSpan): ts.TextSpan | undefined {
    const source = this.ifWritten(toSpan(span));
    return source && toTextSpan(source);
  }
}

export type MapOf = (fileName: string) => TextMap;

/** {@link restoreEdits} for several files: all of them, or none. */
export function restoreChanges(
  files: readonly ts.FileTextChanges[],
  origin: FileMap,
  mapOf: MapOf,
): ts.FileTextChanges[] | undefined {
  const restored = files.flatMap((file) => {
    const edits = restoreEdits(file.textChanges.map(toEdit), mapOf(file.fileName), origin);
    return edits ? { ...file, textChanges: edits.map(toChange) } : [];
  });
  return restored.length === files.length ? restored : undefined;
}
