// Formatting, folding, selecting, commenting and matching, all answered from a file's stand-in.
import type ts from 'typescript';
import type { Expansion } from '../../../expansion/Expansion';
import type { Span } from '../../../syntax/block';
import { lastAtMost } from '../../../syntax/Lines';
import type { Context, Service } from '../context';
import { applyChanges, expandAlike } from '../edits';
import { toSpan, toTextSpan } from '../FileMap';
import { standInFor } from '../standIn';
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
class Subject {
  readonly text: string;
  readonly #keywords: readonly Span[];
  readonly #starts: number[];

  constructor(readonly expansion: Expansion) {
    const { text, keywords } = standInFor(expansion);
    this.text = text;
    this.#keywords = keywords;
    this.#starts = keywords.map(({ start }) => start);
  }

  /** The keyword that holds the character at `position`. */
  keywordAt(position: number): Span | undefined {
    const keyword = this.#keywords[lastAtMost(this.#starts, position)];
    return keyword && position < keyword.end ? keyword : undefined;
  }

  /** `span`, widened so that it splits no keyword. */
  whole(span: ts.TextSpan): ts.TextSpan {
    const { start, end } = toSpan(span);
    return toTextSpan({
      start: this.keywordAt(start)?.start ?? start,
      end: this.keywordAt(end - 1)?.end ?? end,
    });
  }

  /** The formatter's edits, unless a block is malformed or they would move the end of one. */
  formatting(changes: ts.TextChange[]): ts.TextChange[] {
    const { source, fileName, problems } = this.expansion;
    if (problems.length > 0) return [];
    const kept = changes.filter(
      ({ span: { start } }) => (this.keywordAt(start)?.start ?? start) === start,
    );
    return kept.length > 0 && expandAlike(source, applyChanges(source, kept), fileName) ? kept : [];
  }

  selection({ textSpan, parent }: ts.SelectionRange): ts.SelectionRange {
    const own = this.whole(textSpan);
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

export function layout({ ts, project, inner, mapOf }: Context): Partial<Service> {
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
  answer('getFormattingEditsForDocument', (changes, file) => file.formatting(changes));
  answer('getFormattingEditsForRange', (changes, file) => file.formatting(changes));
  answer('getFormattingEditsAfterKeystroke', (changes, file) => file.formatting(changes));
  answer('getBreakpointStatementAtPosition', (span, file) => span && file.whole(span));
  answer('getNameOrDottedNameSpan', (span, file) => span && file.whole(span));
  answer('getSmartSelectionRange', (range, file) => file.selection(range));
  answer('getOutliningSpans', (spans, file) =>
    spans.map((span) => ({ ...span, hintSpan: file.whole(span.hintSpan) })),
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
