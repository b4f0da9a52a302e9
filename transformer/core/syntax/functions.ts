// What the checker's hosts need to know of a function that has blocks.
import type ts from 'typescript';
import { skipTrivia } from './comments';
import { SyntaxKind } from './parser';
import { state } from './state';

/** The kinds of expression that `await` takes whole. */
const OPERANDS = new Set([
  SyntaxKind.Identifier,
  SyntaxKind.ThisKeyword,
  SyntaxKind.CallExpression,
  SyntaxKind.NewExpression,
  SyntaxKind.PropertyAccessExpression,
  SyntaxKind.ElementAccessExpression,
  SyntaxKind.TaggedTemplateExpression,
  SyntaxKind.NonNullExpression,
  SyntaxKind.ParenthesizedExpression,
]);

/** `return value` inside a block */
export function noteReturn({ expression }: ts.ReturnStatement): void {
  // An async generator awaits what it returns, and does so at the `return`.
  if (
    !expression ||
    expression.kind === SyntaxKind.AwaitExpression ||
    state.scope === 'asyncGenerator'
  )
    return;
  state.returns.push({
    start: skipTrivia(state.text, expression.pos),
    end: expression.end,
    canAwait: state.scope === 'async',
    needsParentheses: !OPERANDS.has(expression.kind),
  });
}

/** Whether every path through the statement calls `super`. */
export function callsSuper(node: ts.Node | undefined): boolean {
  switch (node?.kind) {
    case SyntaxKind.ExpressionStatement: {
      const call = (node as ts.ExpressionStatement).expression as Partial<ts.CallExpression>;
      return (
        call.expression?.kind === SyntaxKind.SuperKeyword && call.kind === SyntaxKind.CallExpression
      );
    }
    case SyntaxKind.Block:
      return state.blocksWithSuper.has(node) || (node as ts.Block).statements.some(callsSuper);
    case SyntaxKind.IfStatement: {
      const { thenStatement, elseStatement } = node as ts.IfStatement;
      return callsSuper(thenStatement) && callsSuper(elseStatement);
    }
    default:
      return false;
  }
}

/** A function's body, once it has been read */
export function noteBody({ statements, end }: ts.Block): void {
  const caller = state.blocksWithSuper.size > 0 && statements.find(callsSuper);
  if (caller) state.excused.push({ start: caller.end, end, from: 'beforeSuper' });
}
