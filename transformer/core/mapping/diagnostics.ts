// The one way back for a compiler's diagnostics. A host turns its own into reports, and back.
import type { Expansion } from '../expansion/Expansion';
import type { Block, Span } from '../syntax/block';
import { orNewerSyntax } from '../syntax/problems';
import { FileMap } from './FileMap';
import { NO_OVERLOAD, NOT_A_MANAGER, reword, withAdvice, type Message } from './messages';

/** A diagnostic of any compiler, whose own form is `D`. */
export interface Report<D> extends Message {
  /** That of its file, if that has blocks. */
  readonly expansion: Expansion | undefined;
  readonly span: Span | undefined;
  readonly related: readonly Report<D>[];
  /** What the compiler gave. A malformed block's error has none. */
  readonly original?: D;
  /** Whether the message is no longer that of `original`. */
  readonly reworded?: boolean;
}

/** `first` is for a compiler that gives all kinds together, and no others beside syntax errors. */
export type ReportKind = 'syntactic' | 'semantic' | 'suggestion' | 'first';

const UNREACHABLE = 7027;
const UNTYPED_VARIABLE = [7005, 7034];
const UNUSED_DIRECTIVE = 2578;
const DIRECTIVE = /^\s*\/[/*]+\s*@ts-(?:expect-error|ignore)\b/;

const EXCUSED_CODES = {
  // "'super' must be called before accessing 'this'", or a property of 'super'
  beforeSuper: [17009, 17011],
  // "implicitly has an 'any' type", as errors and as suggestions
  untypedParameter: [7006, 7019, 7031, 7044, 7047],
};

/** The lines of a chain of messages, as a compiler prints them. */
export function flatten<T>(
  message: T,
  open: (link: T) => [text: string, next?: readonly T[]],
): string {
  const [text, next = []] = open(message);
  return [text, ...next.map((link) => flatten(link, open).replace(/^/gm, '  '))].join('\n');
}

function hasFaults({ syntax }: Expansion): boolean {
  return syntax.problems.length + syntax.errors.length > 0;
}

/** Whether the user should hear of a report that is no syntax error. */
function isTrue({ code, span }: Report<unknown>, map: FileMap, kind: ReportKind): boolean {
  const { expansion } = map;
  if (!expansion || !span) return true;
  if (expansion.inHelpers(span)) return false;
  // A block that yields notes that it has reached its end, which it may never do.
  if (code === UNREACHABLE && expansion.code.startsWith(expansion.names.local('ended'), span.start))
    return false;
  // In code that cannot be reached, the checker infers no type for a generated variable.
  if (UNTYPED_VARIABLE.includes(code) && !map.exactly(span)) return false;
  if (kind === 'suggestion' && map.cursorToSource(span.start) === undefined) return false;
  // A compiler stops at a syntax error. An editor goes on, into code generated from a guess,
  // in which only the check of a manager says something of the user's text.
  if (hasFaults(expansion) && !map.ifWritten(span) && code !== NO_OVERLOAD) return false;
  const at = map.loosely(span).start;
  return !expansion.syntax.excused.some(
    ({ start, end, from }) => start <= at && at < end && EXCUSED_CODES[from].includes(code),
  );
}

function problemsOf<D>(expansion: Expansion, problems = expansion.problems): Report<D>[] {
  return problems.map(({ code, message, start, end }) => ({
    code,
    text: message,
    expansion,
    span: { start, end },
    related: [],
  }));
}

/** Whether a compiler that may be newer than the parser has read past the line at which that stopped. */
function readsFurther(expansion: Expansion, reports: readonly Report<unknown>[]): boolean {
  const { syntax, options, sourceLines: lines, positions } = expansion;
  if (!syntax.unread || !options.isNative) return false;
  const line = lines.lineOf(syntax.unread.start);
  const isLater = (span: Span): boolean =>
    expansion.inHelpers(span) || lines.lineOf(positions.toSource(span).start) > line;
  return reports.every((one) => one.expansion !== expansion || !one.span || isLater(one.span));
}

/** The files in which the parser found a syntax error, and the compiler did not. */
function withNewerSyntax(reports: readonly Report<unknown>[], kind: ReportKind): Set<Expansion> {
  if (kind !== 'syntactic' && kind !== 'first') return new Set();
  const reported = new Set(reports.flatMap(({ expansion }) => expansion ?? []));
  return new Set([...reported].filter((expansion) => readsFurther(expansion, reports)));
}

/** A generated `await` stands for its item in a stack trace, and for the block's keywords in an error. */
function placeOf(span: Span, map: FileMap): Span {
  const place = map.loosely(span);
  if (map.exactly(span) || map.expansion?.code.slice(span.start, span.end) !== 'await')
    return place;
  const isOwner = ({ items }: Block): boolean =>
    items.some(({ expression }) => expression.start === place.start);
  return map.expansion.syntax.blocks.find(isOwner)?.keywords ?? place;
}

function restoreOne<D>(report: Report<D>, kind: ReportKind): Report<D>[] {
  const { expansion, span } = report;
  const map = new FileMap(expansion);
  const isSyntactic =
    kind === 'syntactic' || (kind === 'first' && !!expansion && hasFaults(expansion));
  // A malformed block gives its one error, and none that follow from it.
  if (isSyntactic && expansion?.problems.length) return problemsOf(expansion);
  if (span && expansion?.isDeliberateError(span)) return [];
  // A syntax error that spills into the helpers is the user's, and shows at the end of their text.
  if (!isSyntactic && !isTrue(report, map, kind)) return [];

  const place = span && placeOf(span, map);
  const message = withAdvice(reword(report, map), place, expansion);
  const related = message.code === report.code ? report.related : [];
  return [
    {
      ...report,
      ...message,
      span: place,
      related: related.flatMap((info) => restoreOne(info, 'semantic')),
      reworded: message !== report,
    },
  ];
}

/**
 * A manager is checked on the line where its expression ends, but its error shows where that begins. So
 * the compiler does not know that a `@ts-expect-error` or a `@ts-ignore` above a long one is meant for it.
 */
function withoutExpected<D>(reports: readonly Report<D>[]): Report<D>[] {
  const dropped = new Set<Report<D>>();
  for (const report of reports) {
    const { code, expansion, span } = report;
    if (code !== NOT_A_MANAGER || !expansion || !span) continue;
    const lines = expansion.sourceLines;
    const line = lines.lineOf(span.start);
    if (!DIRECTIVE.test(lines.text.slice(lines.starts[line - 1] ?? 0, lines.starts[line])))
      continue;
    const isItsDirective = (other: Report<D>): boolean =>
      other.code === UNUSED_DIRECTIVE &&
      other.expansion === expansion &&
      lines.lineOf(other.span!.start) === line - 1;
    for (const one of [report, ...reports.filter(isItsDirective)]) dropped.add(one);
  }
  return reports.filter((report) => !dropped.has(report));
}

/**
 * Makes reports speak of the user's text.
 *
 * @param files Those whose malformed blocks are to be reported, even if the compiler saw no fault.
 */
export function restoreReports<D>(
  reports: readonly Report<D>[],
  kind: ReportKind,
  files: readonly Expansion[] = [],
): Report<D>[] {
  const seen = new Set<string>();
  const newer = withNewerSyntax(reports, kind);
  const restored = [
    ...reports.flatMap((report) => {
      const { expansion } = report;
      // All else that is said of such a file is about a guess at its blocks.
      return expansion && newer.has(expansion)
        ? problemsOf<D>(expansion, [orNewerSyntax(expansion.syntax.unread!)])
        : restoreOne(report, kind);
    }),
    ...files.flatMap((file) => (newer.has(file) ? [] : problemsOf<D>(file))),
  ];
  // The several awaits of one `async with` would each report the same thing.
  return withoutExpected(restored).filter(({ expansion, span, text }) => {
    const key = [expansion?.fileName, span?.start, span?.end, text].join();
    return !expansion || (!seen.has(key) && seen.add(key));
  });
}
