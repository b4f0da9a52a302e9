// Decides which `>` ends an angle block. One that does becomes a `}` token, so that TypeScript's
// parser ends statements and lists before it exactly as it does in the brace form.
import type ts from 'typescript';
import { parser, SyntaxKind } from './parser';
import { indentBeyond, state } from './state';

const { scanner } = parser;

/** Whether the current token is a `>` on an angle block's own statement level. */
export function atAngleLevel(): boolean {
  const { body } = state;
  return (
    body?.form === 'angle' &&
    body.depth === state.depth &&
    parser.token() === SyntaxKind.GreaterThanToken
  );
}

export function becomeCloser(): ts.SyntaxKind {
  return parser.setToken(SyntaxKind.CloseBraceToken);
}

/** `async with` on one line, or `await with`, which is a mistake for it */
export function atAsyncWith(): boolean {
  return (
    (parser.token() === SyntaxKind.AsyncKeyword || parser.token() === SyntaxKind.AwaitKeyword) &&
    parser.lookAhead(
      () => parser.nextToken() === SyntaxKind.WithKeyword && !scanner.hasPrecedingLineBreak(),
    )
  );
}

/** `type T = …` is one, and the expression `type as T` is not. */
function atNamedDeclaration(): boolean {
  if (!parser.isStartOfDeclaration()) return false;
  const next = parser.lookAhead(parser.nextToken);
  return next !== SyntaxKind.AsKeyword && next !== SyntaxKind.SatisfiesKeyword;
}

/** `let x`, `type T` and their kin begin with a word that could be a name, but are no operand. */
function atOperand(): boolean {
  switch (parser.token()) {
    case SyntaxKind.GreaterThanToken:
    case SyntaxKind.LetKeyword:
      return false;
    case SyntaxKind.AsyncKeyword:
    case SyntaxKind.AwaitKeyword:
      return !atAsyncWith();
    case SyntaxKind.FunctionKeyword:
    case SyntaxKind.ClassKeyword:
      return true;
    default:
      return parser.isStartOfExpression() && !atNamedDeclaration();
  }
}

function onOpeningLine(): boolean {
  const { lines, body } = state;
  return lines.lineOf(scanner.getTokenStart()) === lines.lineOf(body!.opener);
}

/** `operand >`: whether this `>`, or the run that it begins, closes rather than compares. */
export function closesAfterOperand(): boolean {
  const { text, body } = state;
  const start = scanner.getTokenStart();
  let end = start + 1;
  while (text[end] === '>' && end - start <= 3) end++;
  if (text[end] === '=') return false;

  const placed =
    end - start <= body!.angles && (scanner.hasPrecedingLineBreak() || onOpeningLine());
  return parser.lookAhead(() => {
    for (let i = start; i < end; i++) parser.nextToken();
    return (placed && scanner.hasPrecedingLineBreak()) || !atOperand();
  });
}

/** `a < b >`: whether this `>` closes the block although it could end type arguments. */
export function closesInsteadOfTypeArguments(): boolean {
  const setApart = scanner.hasPrecedingLineBreak()
    ? indentBeyond(state.body!) <= 0
    : scanner.getTokenFullStart() < scanner.getTokenStart() && onOpeningLine();
  return setApart && closesAfterOperand();
}
