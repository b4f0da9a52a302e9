import type ts from 'typescript';
import { isFunctionLike, SyntaxKind } from '../syntax/parser';
import { isLoop } from './loops';
import { ancestorsOf, nodesIn } from './Tree';

function targetOf(jump: ts.BreakStatement): ts.Node | undefined {
  return ancestorsOf(jump).find((node) =>
    jump.label
      ? node.kind === SyntaxKind.LabeledStatement &&
        (node as ts.LabeledStatement).label.escapedText === jump.label.escapedText
      : isLoop(node) || node.kind === SyntaxKind.SwitchStatement || isFunctionLike(node),
  );
}

function isBroken(node: ts.Node): boolean {
  return nodesIn(node).some(
    (one) => one.kind === SyntaxKind.BreakStatement && targetOf(one as ts.BreakStatement) === node,
  );
}

function isEndless(condition: ts.Node | undefined): boolean {
  return !condition || condition.kind === SyntaxKind.TrueKeyword;
}

/** Whether the code after a statement can be reached, as far as syntax shows. Errs on the side of yes. */
export function reachesEnd(node: ts.Node | undefined): boolean {
  switch (node?.kind) {
    case SyntaxKind.ReturnStatement:
    case SyntaxKind.ThrowStatement:
    case SyntaxKind.BreakStatement:
    case SyntaxKind.ContinueStatement:
      return false;
    case SyntaxKind.Block:
      return (node as ts.Block).statements.every(reachesEnd);
    case SyntaxKind.IfStatement: {
      const { thenStatement, elseStatement } = node as ts.IfStatement;
      return reachesEnd(thenStatement) || reachesEnd(elseStatement);
    }
    case SyntaxKind.WhileStatement:
    case SyntaxKind.DoStatement:
      return !isEndless((node as ts.WhileStatement).expression) || isBroken(node);
    case SyntaxKind.ForStatement:
      return !isEndless((node as ts.ForStatement).condition) || isBroken(node);
    case SyntaxKind.LabeledStatement:
      return reachesEnd((node as ts.LabeledStatement).statement) || isBroken(node);
    case SyntaxKind.SwitchStatement: {
      const { clauses } = (node as ts.SwitchStatement).caseBlock;
      const hasDefault = clauses.some(({ kind }) => kind === SyntaxKind.DefaultClause);
      return !hasDefault || isBroken(node) || clauses.at(-1)!.statements.every(reachesEnd);
    }
    case SyntaxKind.TryStatement: {
      const { tryBlock, catchClause, finallyBlock } = node as ts.TryStatement;
      const isCaught = !!catchClause && reachesEnd(catchClause.block);
      return (reachesEnd(tryBlock) || isCaught) && reachesEnd(finallyBlock);
    }
    default:
      return true;
  }
}
