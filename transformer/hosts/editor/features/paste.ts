// Code that comes from elsewhere: pasted with its imports, or merged in by an assistant.
import type ts from 'typescript';
import { Expansion } from '../../../core/expansion/Expansion';
import { applyEdits } from '../../../core/mapping/edits';
import { GENERATED_FORM } from '../../../core/mapping/FileMap';
import type { EditorContext, Service } from '../context';
import { nameWithEnding } from '../snapshots';
import { restoreChanges, type TextMap } from '../TextMap';

const NO_EDITS: ts.PasteEdits = { edits: [], fixId: 'providePostPasteEdits' };

/** How the service looks at a file as it will be after the paste. */
interface Rehearsing {
  runWithTemporaryFileUpdate(
    fileName: string,
    text: string,
    look: (updated?: ts.Program, original?: ts.Program, file?: ts.SourceFile) => void,
  ): void;
  getCurrentProgram(): ts.Program | undefined;
}

function rangesToCode(ranges: ts.TextRange[], map: TextMap): ts.TextRange[] | undefined {
  const mapped = ranges.flatMap((range) => map.codeRange(range) ?? []);
  return mapped.length === ranges.length ? mapped : undefined;
}

/** What goes into each of the places, as TypeScript shares it out. */
function textsOf({ pastedText, pasteLocations }: ts.PasteEditsArgs, newline = '\n'): string[] {
  const isOneEach = pastedText.length === pasteLocations.length;
  return pasteLocations.map((_, i) => (isOneEach ? pastedText[i]! : pastedText.join(newline)));
}

function afterPaste(source: string, places: ts.TextRange[], texts: string[]): string {
  return applyEdits(
    source,
    places.map(({ pos, end }, i) => ({ start: pos, end, text: texts[i]! })),
  );
}

/** Ordinary code that needs the same imports as `text`, and leaves the file's generated names alone. */
function withoutBlocks(text: string, fileName: string): string {
  const expansion = Expansion.of(text, fileName, { shape: 'plain' });
  return expansion?.code.slice(0, expansion.helpersStart).replace(GENERATED_FORM, '$$$&') ?? text;
}

export function paste({ ts, project, inner, mapOf }: EditorContext): Partial<Service> {
  /** The server's own rehearsal would write the expansion over its copy of the user's text. */
  function rehearsing<T>(source: string, pasted: string, work: () => T): T {
    const host = project as unknown as Rehearsing;
    const { runWithTemporaryFileUpdate } = host;
    host.runWithTemporaryFileUpdate = (fileName, _expanded, look) => {
      const [info, original] = [project.getScriptInfo(fileName)!, host.getCurrentProgram()];
      info.editContent(0, source.length, pasted);
      try {
        project.updateGraph();
        const updated = host.getCurrentProgram();
        look(updated, original, updated?.getSourceFile(fileName));
      } finally {
        info.editContent(0, pasted.length, source);
      }
    };
    try {
      return work();
    } finally {
      host.runWithTemporaryFileUpdate = runWithTemporaryFileUpdate;
    }
  }

  return {
    preparePasteEditsForFile(fileName, copied) {
      const ranges = rangesToCode(copied, mapOf(fileName));
      return !!ranges && inner.preparePasteEditsForFile(fileName, ranges);
    },

    getPasteEdits(args, format) {
      const map = mapOf(args.targetFile);
      const pasteLocations = rangesToCode(args.pasteLocations, map);
      if (!pasteLocations) return NO_EDITS;
      const texts = textsOf(args, format.newLineCharacter);
      const name = nameWithEnding(ts, project, args.targetFile);
      const ordinary = texts.map((text) => withoutBlocks(text, name));
      const from = args.copiedFrom;
      const range = from && rangesToCode(from.range, mapOf(from.file));
      // Copied blocks call their file's helpers, which must not be imported with them.
      const changed = ordinary.some((text, i) => text !== texts[i])
        ? { pastedText: ordinary, copiedFrom: undefined }
        : { copiedFrom: range && { file: from.file, range } };
      const ask = (): ts.PasteEdits =>
        inner.getPasteEdits({ ...args, pasteLocations, ...changed }, format);
      const source = map.expansion?.source;
      const result =
        source === undefined
          ? ask()
          : rehearsing(source, afterPaste(source, args.pasteLocations, ordinary), ask);
      const edits = result.edits.map((edit) => ({
        ...edit,
        textChanges: edit.textChanges.map(({ span, newText }) => ({
          span,
          newText: texts[ordinary.indexOf(newText)] ?? newText,
        })),
      }));
      return { ...result, edits: restoreChanges(edits, map, mapOf) ?? [] };
    },

    mapCode(fileName, contents, focus, ...rest) {
      const map = mapOf(fileName);
      const inCode = focus?.map((spans) => spans.map((span) => map.codeView(span)));
      return restoreChanges(inner.mapCode(fileName, contents, inCode, ...rest), map, mapOf) ?? [];
    },
  };
}
