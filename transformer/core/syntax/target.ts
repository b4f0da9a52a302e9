// What may follow an item's last `as`.
import type ts from 'typescript';
import type { Target } from './block';
import { parser, SyntaxKind } from './parser';
import { accept, previousEnd, withoutErrors } from './state';

const { scanner } = parser;

export function atItemEnd(): boolean {
  return parser.token() === SyntaxKind.CommaToken || parser.token() === SyntaxKind.CloseParenToken;
}

export function atBodyOrLineEnd(): boolean {
  const kind = parser.token();
  const isSpaced = previousEnd() < scanner.getTokenStart();
  return (
    kind === SyntaxKind.OpenBraceToken ||
    (kind === SyntaxKind.LessThanToken && isSpaced) ||
    kind === SyntaxKind.EndOfFileToken ||
    scanner.hasPrecedingLineBreak()
  );
}

/** A name that is all the rest of its item */
export function atLoneName(): boolean {
  return parser.isBindingIdentifier() && parser.lookAhead(() => (parser.nextToken(), atItemEnd()));
}

/** `o.a`, `o[0]`, or a pattern that has only those: `[o.a, { b: o.b = 1 }, ...o.rest]` */
function isMembers(node: ts.Node, inPattern = false): boolean {
  const OPTIONAL_CHAIN = 64;
  const all = (nodes: readonly ts.Node[]): boolean => nodes.every((one) => isMembers(one, true));
  switch (node.kind) {
    case SyntaxKind.PropertyAccessExpression:
    case SyntaxKind.ElementAccessExpression:
      return !(node.flags & OPTIONAL_CHAIN);
    case SyntaxKind.ArrayLiteralExpression:
      return all((node as ts.ArrayLiteralExpression).elements);
    case SyntaxKind.ObjectLiteralExpression:
      return all((node as ts.ObjectLiteralExpression).properties);
    case SyntaxKind.OmittedExpression:
      return true;
    case SyntaxKind.PropertyAssignment:
      return all([(node as ts.PropertyAssignment).initializer]);
    case SyntaxKind.SpreadElement:
    case SyntaxKind.SpreadAssignment:
    case SyntaxKind.ParenthesizedExpression:
      return inPattern && isMembers((node as ts.SpreadElement).expression);
    case SyntaxKind.BinaryExpression: {
      const { left, operatorToken } = node as ts.BinaryExpression;
      return inPattern && operatorToken.kind === SyntaxKind.EqualsToken && all([left]);
    }
    default:
      return false;
  }
}

/** `name`, `{ pattern }`, `[pattern]` or `member.access`, perhaps in parentheses. Consumes nothing otherwise. */
export function parseTarget(): Target | undefined {
  const start = scanner.getTokenStart();
  const first = parser.token();
  const atEnd = (): boolean => atItemEnd() || atBodyOrLineEnd();
  const attempt = (declares: boolean, parse: () => boolean): Target | undefined =>
    parser.tryParse(() =>
      withoutErrors(parse) && atEnd() ? { start, end: previousEnd(), declares } : undefined,
    );
  const binding = (): Target | undefined =>
    attempt(true, () => !!parser.parseIdentifierOrPattern());
  const members = (): Target | undefined =>
    attempt(false, () => isMembers(parser.parseLeftHandSideExpressionOrHigher()));
  const parenthesized = (): Target | undefined =>
    parser.tryParse(() => {
      const inner = accept(SyntaxKind.OpenParenToken) && parseTarget();
      return inner && accept(SyntaxKind.CloseParenToken) && atEnd() ? inner : undefined;
    });

  if (atLoneName()) return binding();
  if (first === SyntaxKind.OpenBraceToken || first === SyntaxKind.OpenBracketToken)
    return binding() ?? members();
  return members() ?? (parser.isBindingIdentifier() ? binding() : parenthesized());
}
