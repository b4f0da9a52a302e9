// The checker reads the `branchless` shape. These turn it back into the PEP's shape on the way out.
import type ts from 'typescript';
import type { Expansion } from '../../core/expansion/Expansion';
import { expandedFileOf, type TypeScript } from './expandedFiles';

type Factory = ts.TransformerFactory<ts.SourceFile>;

function nameOf(ts: TypeScript, node: ts.Node): string {
  const isNamed = ts.isFunctionDeclaration(node) || ts.isTypeAliasDeclaration(node);
  return (isNamed && node.name?.text) || '';
}

/** `finish(exc, mgr, exit);` becomes `if (exc) exit.call(mgr, null, null, null);` */
function branch(ts: TypeScript, { expression }: ts.ExpressionStatement): ts.Statement {
  const { factory } = ts;
  const wait = ts.isAwaitExpression(expression) ? expression : undefined;
  const call = (wait?.expression ?? expression) as ts.CallExpression;
  const [exc, mgr, exit] = call.arguments as readonly ts.Expression[];
  const method = ts.setSourceMapRange(factory.createIdentifier('call'), call.expression);
  const callee = factory.createPropertyAccessExpression(exit!, method);
  const nulls = [factory.createNull(), factory.createNull(), factory.createNull()];
  const exitCall = factory.createCallExpression(callee, [], [mgr!, ...nulls]);
  const action = wait ? factory.updateAwaitExpression(wait, exitCall) : exitCall;
  return factory.createIfStatement(exc!, factory.createExpressionStatement(action));
}

function plainVisitor(
  ts: TypeScript,
  context: ts.TransformationContext,
  { names, helpersStart }: Expansion,
): ts.Visitor {
  const { factory } = ts;
  const [exit, swallowed, finish] = [
    names.local('exit'),
    names.helper('swallowed'),
    names.helper('finish'),
  ];
  /** Whether `node` is that name, or a statement, call, cast or `await` that begins with it. */
  const beginsWith = (node: ts.Node | undefined, name: string): boolean =>
    !!node &&
    (ts.isIdentifier(node)
      ? node.text === name
      : beginsWith((node as Partial<ts.ExpressionStatement>).expression, name));

  const visit: ts.Visitor = (node) => {
    if (node.end > helpersStart)
      return [swallowed, finish].includes(nameOf(ts, node)) ? undefined : node;
    if (ts.isSwitchStatement(node) && beginsWith(node, exit)) return undefined;
    if (ts.isExpressionStatement(node) && beginsWith(node, swallowed)) return undefined;
    if (ts.isExpressionStatement(node) && beginsWith(node, finish)) return branch(ts, node);
    if (ts.isTryStatement(node) && beginsWith(node.finallyBlock?.statements[0], exit))
      return visit(factory.updateTryStatement(node, node.tryBlock, node.catchClause, undefined));
    return ts.isTypeNode(node) && !ts.isExpressionWithTypeArguments(node)
      ? node
      : ts.visitEachChild(node, visit, context);
  };
  return visit;
}

export function toPlainShape(ts: TypeScript): Factory {
  return (context) => (file) => {
    const expansion = expandedFileOf(file)?.expansion;
    return expansion
      ? ts.visitEachChild(file, plainVisitor(ts, context, expansion), context)
      : file;
  };
}

/** The top level of a script is global, so its helpers would otherwise be declared. */
export function undeclareHelpers(ts: TypeScript): ts.TransformerFactory<ts.SourceFile | ts.Bundle> {
  const undeclare = (file: ts.SourceFile): ts.SourceFile => {
    const prefix = expandedFileOf(file)?.expansion.names.prefix;
    const own = file.statements.filter((node) => !prefix || !nameOf(ts, node).startsWith(prefix));
    return own.length < file.statements.length ? ts.factory.updateSourceFile(file, own) : file;
  };
  return () => (node) =>
    ts.isBundle(node)
      ? ts.factory.updateBundle(node, node.sourceFiles.map(undeclare))
      : undeclare(node);
}
