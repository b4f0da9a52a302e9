import ts from 'typescript';

/** The text of `node`, with the members of each union in it sorted. */
function sorted(node: ts.Node): string {
  if (ts.isUnionTypeNode(node)) return node.types.map(sorted).sort().join(' | ');
  const children = node.getChildren();
  return children.length > 0 ? children.map(sorted).join(' ') : node.getText();
}

/** Before 7, a union's members are printed in the order in which the checker first met them. */
export function inAnyOrder(message: string) {
  return message.replace(/(?<= ')[^']* \| [^']*(?=')/g, (type) =>
    sorted(ts.createSourceFile('a.ts', `type A = ${type}`, ts.ScriptTarget.Latest, true)),
  );
}
