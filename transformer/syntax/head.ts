import type ts from 'typescript';
import type { Item, Problem, Span, Target } from './block';
import { parser, SyntaxKind } from './parser';
import { problem } from './problems';
import { previousEnd, state, tokenSpan, toProblem, type OpenItem } from './state';

const { scanner } = parser;

export interface Head {
  readonly items: Item[];
  /** The first thing wrong with it. */
  problem?: Problem;
}

function accept(kind: ts.SyntaxKind): boolean {
  if (parser.token() !== kind) return false;
  parser.nextToken();
  return true;
}

function atItemEnd(): boolean {
  return parser.token() === SyntaxKind.CommaToken || parser.token() === SyntaxKind.CloseParenToken;
}

function atBodyOrLineEnd(): boolean {
  const kind = parser.token();
  const isSpaced = previousEnd() < scanner.getTokenStart();
  return (
    kind === SyntaxKind.OpenBraceToken ||
    (kind === SyntaxKind.LessThanToken && isSpaced) ||
    kind === SyntaxKind.EndOfFileToken ||
    scanner.hasPrecedingLineBreak()
  );
}

/** Runs `parse`, and gives its result only if it met no syntax error. */
function withoutErrors<T>(parse: () => T): T | undefined {
  const before = parser.diagnostics().length;
  const result = parse();
  return parser.diagnostics().length === before ? result : undefined;
}

function isMember(node: ts.Node): boolean {
  const OPTIONAL_CHAIN = 64;
  const { PropertyAccessExpression, ElementAccessExpression } = SyntaxKind;
  return (
    (node.kind === PropertyAccessExpression || node.kind === ElementAccessExpression) &&
    !(node.flags & OPTIONAL_CHAIN)
  );
}

/** A name that is all the rest of its item */
function atLoneName(): boolean {
  return parser.isBindingIdentifier() && parser.lookAhead(() => (parser.nextToken(), atItemEnd()));
}

/** `name`, `{ pattern }`, `[pattern]` or `member.access`; consumes nothing if it is none of them. */
function parseTarget(): Target | undefined {
  const start = scanner.getTokenStart();
  const isPattern =
    parser.token() === SyntaxKind.OpenBraceToken || parser.token() === SyntaxKind.OpenBracketToken;
  const isName = parser.isBindingIdentifier();
  const attempt = (declares: boolean, parse: () => boolean): Target | undefined =>
    parser.tryParse(() =>
      withoutErrors(parse) && (atItemEnd() || atBodyOrLineEnd())
        ? { start, end: previousEnd(), declares }
        : undefined,
    );
  const binding = (): Target | undefined =>
    attempt(true, () => !!parser.parseIdentifierOrPattern());
  const member = (): Target | undefined =>
    attempt(false, () => isMember(parser.parseLeftHandSideExpressionOrHigher()));

  if (isPattern || atLoneName()) return binding();
  return member() ?? (isName ? binding() : undefined);
}

/** At an `as` where an operator may stand: whether it binds the item, and so is not a cast. */
export function atBinder(): boolean {
  const { item, binders } = state;
  if (item?.depth !== state.depth) return false;
  const position = scanner.getTokenStart();
  let binds = binders.get(position);
  if (binds === undefined) {
    // The usual target, one name, is not worth parsing twice or remembering.
    if (parser.lookAhead(() => (parser.nextToken(), atLoneName()))) return true;
    binds = parser.lookAhead(() => (parser.nextToken(), !!parseTarget() && atItemEnd()));
    binders.set(position, binds);
  }
  if (!binds) item.lastCast = position;
  return binds;
}

/** The expression of an item, up to its last top-level `as`. */
function parseManager(): Span {
  const start = scanner.getTokenStart();
  const outer = state.item;
  const item: OpenItem = (state.item = { depth: state.depth });
  const parse = (): unknown =>
    parser.allowInAnd(() => parser.parseAssignmentExpressionOrHigher(true));
  const endsWell = (): boolean =>
    item.lastCast === undefined || parser.token() === SyntaxKind.AsKeyword;

  if (!parser.tryParse(() => (parse(), endsWell()))) {
    // The last `as` binds whatever follows it, so what looked like a cast is a bad target.
    state.binders.set(item.lastCast!, true);
    parse();
  }
  state.item = outer;
  return { start, end: Math.max(start, previousEnd()) };
}

/** Skips what cannot be read, up to the head's `)` or the end of the line. */
function skipJunk(depth: number): Span {
  const first = tokenSpan();
  const stops = [SyntaxKind.CloseParenToken, SyntaxKind.CloseBraceToken, SyntaxKind.SemicolonToken];
  while (parser.token() !== SyntaxKind.EndOfFileToken) {
    if (state.depth <= depth && stops.includes(parser.token())) break;
    parser.nextToken();
    if (scanner.hasPrecedingLineBreak()) break;
  }
  return { start: first.start, end: Math.max(first.end, previousEnd()) };
}

/** `expression` or `expression as target` */
function parseItem(head: Head): Item {
  if (atItemEnd() || !parser.isStartOfExpression()) {
    head.problem ??= problem('missingManager', tokenSpan());
    return { expression: { start: previousEnd(), end: previousEnd() } };
  }
  const errorCount = parser.diagnostics().length;
  const expression = parseManager();
  const error = parser.diagnostics()[errorCount];
  if (error) head.problem ??= toProblem(error);
  if (!accept(SyntaxKind.AsKeyword)) return { expression };

  const target = parseTarget();
  if (target) return { expression, target };
  const junk = skipJunk(state.depth);
  head.problem ??= problem('badTarget', junk);
  return { expression };
}

/** `item, item,` */
function parseItems(): Head {
  const head: Head = { items: [] };
  do head.items.push(parseItem(head));
  while (accept(SyntaxKind.CommaToken) && parser.token() !== SyntaxKind.CloseParenToken);
  return head;
}

/** `(item, item)` as the whole head, which is how stock Prettier prints two or more items */
function parseParenthesizedItems(): Head | undefined {
  const position = scanner.getTokenStart();
  if (parser.token() !== SyntaxKind.OpenParenToken || state.plainParentheses.has(position)) {
    return undefined;
  }
  const list = parser.tryParse(() => {
    parser.nextToken();
    const head = parseItems();
    if (head.items.length < 2 || !accept(SyntaxKind.CloseParenToken)) return undefined;
    accept(SyntaxKind.CommaToken);
    return parser.token() === SyntaxKind.CloseParenToken ? head : undefined;
  });
  if (!list) state.plainParentheses.add(position);
  return list;
}

/** `(items)` */
export function parseHead(): Head {
  const first = tokenSpan();
  if (!accept(SyntaxKind.OpenParenToken)) {
    return { ...parseItems(), problem: problem('missingOpenParen', first) };
  }
  const depth = state.depth;
  const head = parseParenthesizedItems() ?? parseItems();
  if (!accept(SyntaxKind.CloseParenToken)) {
    head.problem ??= problem('missingCloseParen', tokenSpan());
    if (!atBodyOrLineEnd()) skipJunk(depth);
    accept(SyntaxKind.CloseParenToken);
  }
  state.depth = depth - 1;
  return head;
}
