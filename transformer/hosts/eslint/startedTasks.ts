// A task group handles the rejection of each promise that its `start` gives, so none of them floats.
import type ts from 'typescript';
import { packageOf } from '../../project/projectOf';
import { childListsOf, type Node, type ParseResult, type Position } from './estree';

export const FLOATING_PROMISES = '@typescript-eslint/no-floating-promises';

function statementAt(node: Node, at: Position, keys: ParseResult['visitorKeys']): Node | undefined {
  const { start, end } = node.loc;
  if (start.line > at.line || end.line < at.line) return undefined;
  if (node.type === 'ExpressionStatement' && start.line === at.line && start.column === at.column)
    return node;
  for (const child of childListsOf(node, keys).flat()) {
    const found = statementAt(child, at, keys);
    if (found) return found;
  }
  return undefined;
}

/** `signature` is then the type of the property `start`, in this package's interface `TaskGroup`. */
function isStartOfTaskGroup(signature: ts.Node): boolean {
  const nameOf = (node: ts.Node): string | undefined =>
    (node as ts.NamedDeclaration).name?.getText();
  const member = signature.parent;
  return (
    nameOf(member) === 'start' &&
    nameOf(member.parent) === 'TaskGroup' &&
    packageOf(signature.getSourceFile().fileName)?.manifest.name === 'ts-with'
  );
}

/** Whether the statement at that place is a call of a task group's `start`, by its type. */
export function startsTask({ ast, services, visitorKeys }: ParseResult, at: Position): boolean {
  const expression = statementAt(ast, at, visitorKeys)?.expression as Node | undefined;
  const call =
    expression?.type === 'ChainExpression' ? (expression.expression as Node) : expression;
  if (call?.type !== 'CallExpression') return false;
  const declaration = services.program
    ?.getTypeChecker()
    .getResolvedSignature(
      services.esTreeNodeToTSNodeMap.get(call) as ts.CallExpression,
    )?.declaration;
  return !!declaration && isStartOfTaskGroup(declaration);
}
