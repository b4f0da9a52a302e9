// The checker reads the `branchless` dialect. These turn it back into the PEP's shape on the way out.
import type ts from 'typescript';
import type { Expansion } from '../../core/expansion/Expansion';
import { CHECKER_HELPERS } from '../../core/expansion/helperTypes';
import { expandedFileOf, type TypeScript } from './expandedFiles';

type Factory = ts.TransformerFactory<ts.SourceFile>;

function nameOf(ts: TypeScript, node: ts.Node): string {
  const isNamed = ts.isFunctionDeclaration(node) || ts.isTypeAliasDeclaration(node);
  return (isNamed && node.name?.text) || '';
}

/** `finish(exc, mgr, exit);` becomes `if (exc) exit.call(mgr, null, null, null);` */
function branch(ts: TypeScript, call: ts.CallExpression, awaited: boolean): ts.Statement {
  const { factory } = ts;
  const [exc, mgr, exit] = call.arguments as readonly ts.Expression[];
  const method = ts.setSourceMapRange(factory.createIdentifier('call'), call.expression);
  const callee = factory.createPropertyAccessExpression(exit!, method);
  const nulls = [factory.createNull(), factory.createNull(), factory.createNull()];
  const exitCall = ts.setSourceMapRange(
    factory.createCallExpression(callee, [], [mgr!, ...nulls]),
    call,
  );
  const action = awaited ? factory.createAwaitExpression(exitCall) : exitCall;
  return factory.createIfStatement(exc!, factory.createExpressionStatement(action));
}

function plainVisitor(
  ts: TypeScript,
  context: ts.TransformationContext,
  { names, code, helpersStart }: Expansion,
): ts.Visitor {
  const checkerOnly = new Set(CHECKER_HELPERS.map(names.helper));
  const syncEnter = `${names.helper('syncOf')}(`;
  const isSyncEnter = (node?: ts.Node): boolean =>
    !!node && code.startsWith(syncEnter, node.pos + 1);
  const visit: ts.Visitor = (node) => {
    if (node.end > helpersStart) return checkerOnly.has(nameOf(ts, node)) ? undefined : node;
    if (ts.isExpressionStatement(node)) {
      const awaited = ts.isAwaitExpression(node.expression);
      const call = awaited ? node.expression.expression : node.expression;
      if (ts.isCallExpression(call) && ts.isIdentifier(call.expression)) {
        const { text } = call.expression;
        if (text === names.helper('finish')) return branch(ts, call, awaited);
        if (checkerOnly.has(text)) return undefined;
      }
    }
    if (ts.isCallExpression(node) && isSyncEnter(node.arguments[1])) {
      const {
        expression,
        arguments: [entering],
      } = node;
      return ts.factory.updateCallExpression(node, expression, undefined, [entering!]);
    }
    return ts.isTypeNode(node) && !ts.isExpressionWithTypeArguments(node)
      ? node
      : ts.visitEachChild(node, visit, context);
  };
  return visit;
}

export function toPlainDialect(ts: TypeScript): Factory {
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
