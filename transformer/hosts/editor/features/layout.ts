// Formatting, folding, selecting, commenting and matching, all answered from a file's stand-in.
import type ts from 'typescript';
import { LayoutMap } from '../../../core/mapping/LayoutMap';
import type { EditorContext, Service } from '../context';
import { toChange, toEdit, toSpan, toTextSpan } from '../TextMap';
import { mapEncoded } from './annotations';

/** A stand-in's answers to these hold for the user's text as they are. */
const UNCHANGED = [
  'commentSelection',
  'getBraceMatchingAtPosition',
  'getDocCommentTemplateAtPosition',
  'getIndentationAtPosition',
  'getJsxClosingTagAtPosition',
  'getLinkedEditingRangeAtPosition',
  'getSpanOfEnclosingComment',
  'isValidBraceCompletionAtPosition',
  'toggleLineComment',
  'toggleMultilineComment',
  'uncommentSelection',
] as const;

/** The file that is being asked about. */
class Subject extends LayoutMap {
  wholeSpan(span: ts.TextSpan): ts.TextSpan {
    return toTextSpan(this.whole(toSpan(span)));
  }

  changes(changes: ts.TextChange[]): ts.TextChange[] {
    return this.formatting(changes.map(toEdit)).map(toChange);
  }

  selection({ textSpan, parent }: ts.SelectionRange): ts.SelectionRange {
    const own = this.wholeSpan(textSpan);
    const outer = parent && this.selection(parent);
    const isSame = outer?.textSpan.start === own.start && outer.textSpan.length === own.length;
    return isSame ? outer : { textSpan: own, parent: outer };
  }

  /** The token at `span`: a keyword as a whole for its first piece, and nothing for the others. */
  token<Kind>(span: ts.TextSpan, kind: Kind, keywordKind: Kind): [ts.TextSpan, Kind][] {
    const keyword = this.keywordAt(span.start);
    if (!keyword) return [[span, kind]];
    return keyword.start === span.start ? [[toTextSpan(keyword), keywordKind]] : [];
  }
}

export function layout({ ts, project, inner, mapOf }: EditorContext): Partial<Service> {
  let subject: Subject | undefined;
  let version = 0;
  const host: ts.LanguageServiceHost = {
    getCompilationSettings: () => project.getCompilationSettings(),
    getCurrentDirectory: () => project.getCurrentDirectory(),
    getDefaultLibFileName: () => project.getDefaultLibFileName(),
    getScriptFileNames: () => [],
    getScriptKind: (fileName) => project.getScriptKind(fileName),
    getScriptSnapshot: () => ts.ScriptSnapshot.fromString(subject!.text),
    getScriptVersion: () => String(version),
    fileExists: () => false,
    readFile: () => undefined,
  };
  // It builds no program, and keeps the tree of one file.
  const syntactic = ts.createLanguageService(host, undefined, ts.LanguageServiceMode.Syntactic);

  type Method = (fileName: string, ...rest: unknown[]) => unknown;
  const service: Record<string, Method> = {};
  function answer<Name extends keyof ts.LanguageService>(
    name: Name,
    restore?: (answer: Answer<Name>, subject: Subject) => Answer<Name>,
  ): void {
    service[name] = (fileName, ...rest) => {
      const { expansion } = mapOf(fileName);
      if (!expansion) return (inner[name] as Method)(fileName, ...rest);
      if (subject?.expansion !== expansion)
        [subject, version] = [new Subject(expansion), version + 1];
      const result = (syntactic[name] as Method)(fileName, ...rest) as Answer<Name>;
      return restore ? restore(result, subject) : result;
    };
  }

  for (const name of UNCHANGED) answer(name);
  answer('getFormattingEditsForDocument', (changes, file) => file.changes(changes));
  answer('getFormattingEditsForRange', (changes, file) => file.changes(changes));
  answer('getFormattingEditsAfterKeystroke', (changes, file) => file.changes(changes));
  answer('getBreakpointStatementAtPosition', (span, file) => span && file.wholeSpan(span));
  answer('getNameOrDottedNameSpan', (span, file) => span && file.wholeSpan(span));
  answer('getSmartSelectionRange', (range, file) => file.selection(range));
  answer('getOutliningSpans', (spans, file) =>
    spans.map((span) => ({ ...span, hintSpan: file.wholeSpan(span.hintSpan) })),
  );
  answer('getSyntacticClassifications', (tokens, file) =>
    (tokens as ts.ClassifiedSpan[])
      .flatMap((one) =>
        file.token(one.textSpan, one.classificationType, ts.ClassificationTypeNames.keyword),
      )
      .map(([textSpan, classificationType]) => ({ textSpan, classificationType })),
  );
  answer('getEncodedSyntacticClassifications', (classifications, file) =>
    mapEncoded(
      classifications,
      (span, kind) => file.token(span, kind, ts.ClassificationType.keyword)[0],
    ),
  );
  return service;
}

type Answer<Name extends keyof ts.LanguageService> = ReturnType<
  NonNullable<ts.LanguageService[Name]>
>;
