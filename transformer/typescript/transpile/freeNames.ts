import type ts from 'typescript';
import { declaredNames } from '../../core/syntax/declaredNames';
import { parseWithoutBlocks } from '../../core/syntax/parse';
import {
  forEachChild,
  idText,
  isFunctionLike,
  isIdentifier,
  SyntaxKind,
} from '../../core/syntax/parser';

interface FreeNames {
  readonly used: Set<string>;
  /** Those that are operands of `typeof`, which does not throw for them. */
  readonly tested: Set<string>;
}

const DECLARATIONS = [
  SyntaxKind.VariableDeclaration,
  SyntaxKind.Parameter,
  SyntaxKind.FunctionDeclaration,
  SyntaxKind.ClassDeclaration,
  SyntaxKind.ImportDeclaration,
];

/** A declaration in a block counts for its whole function, as a `var` does. */
function namesDeclaredIn(scope: ts.Node): string[] {
  const names = scope.kind === SyntaxKind.FunctionExpression ? declaredNames(scope) : [];
  const visit = (node: ts.Node): void => {
    if (DECLARATIONS.includes(node.kind)) names.push(...declaredNames(node));
    if (!isFunctionLike(node)) forEachChild(node, visit);
  };
  forEachChild(scope, visit);
  return names;
}

/** Not the name of a property, a member or a label. */
function isReference(node: ts.Identifier, parent: ts.Node): boolean {
  const { name, propertyName, label } = parent as unknown as Record<string, ts.Node | undefined>;
  const isName = [name, propertyName, label].includes(node);
  return !isName || parent.kind === SyntaxKind.ShorthandPropertyAssignment;
}

/** Which of `wanted` a JavaScript file refers to where it has not declared them. */
export function freeNames(code: string, wanted: readonly string[]): FreeNames {
  const found: FreeNames = { used: new Set(), tested: new Set() };
  const visit = (node: ts.Node, outer: readonly string[]): void => {
    const isScope = node.kind === SyntaxKind.SourceFile || isFunctionLike(node);
    const declared = isScope ? namesDeclaredIn(node) : [];
    const free = outer.filter((name) => !declared.includes(name));
    forEachChild(node, (child) => {
      if (!isIdentifier(child)) visit(child, free);
      else if (free.includes(idText(child)) && isReference(child, node))
        (node.kind === SyntaxKind.TypeOfExpression ? found.tested : found.used).add(idText(child));
    });
  };
  visit(parseWithoutBlocks(code, false).file, wanted);
  return found;
}
