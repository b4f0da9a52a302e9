import type ts from 'typescript';
import { SyntaxKind } from './parser';

/** The names that `node` declares in the scope that it stands in. */
export function declaredNames(node: ts.Node | undefined): string[] {
  switch (node?.kind) {
    case SyntaxKind.Identifier:
      return [(node as ts.Identifier).escapedText.toString().replace(/^___/, '__')];
    case SyntaxKind.VariableStatement:
      return (node as ts.VariableStatement).declarationList.declarations.flatMap(declaredNames);
    case SyntaxKind.ImportDeclaration: {
      const clause = (node as ts.ImportDeclaration).importClause;
      return [clause?.name, clause?.namedBindings].flatMap(declaredNames);
    }
    case SyntaxKind.ObjectBindingPattern:
    case SyntaxKind.ArrayBindingPattern:
    case SyntaxKind.NamedImports:
      return (node as ts.NamedImports).elements.flatMap(declaredNames);
    default:
      return node && 'name' in node ? declaredNames(node.name as ts.Node | undefined) : [];
  }
}
