// Finds the values in a tool's configuration, in JavaScript, TypeScript or JSON.
import type ts from 'typescript';
import { skipTrivia, withoutComments } from '../../core/syntax/comments';
import { parseWithoutBlocks } from '../../core/syntax/parse';
import * as syntax from '../../core/syntax/parser';

/** The file is put together in a way that an edit could get wrong. */
export class CannotEdit extends Error {}

/** These give the tool their last argument, perhaps merged into the others. */
const WRAPPERS = /^(?:define\w+|mergeConfig|merge)$/;

function* nodesIn(node: ts.Node, enters: (node: ts.Node) => boolean): Generator<ts.Node> {
  yield node;
  const children: ts.Node[] = [];
  syntax.forEachChild(node, (child) => void children.push(child));
  for (const child of children) if (enters(child)) yield* nodesIn(child, enters);
}

/** Nothing for a spread, or for a key that is computed. */
export function keyOf({ name }: ts.ObjectLiteralElementLike): string | undefined {
  if (!name || syntax.isComputedPropertyName(name)) return undefined;
  return 'escapedText' in name ? syntax.idText(name) : name.text;
}

function isDefaultFunction(node: ts.Node): boolean {
  return (
    syntax.isFunctionDeclaration(node) &&
    !!node.modifiers?.some(({ kind }) => kind === syntax.SyntaxKind.DefaultKeyword)
  );
}

export class ConfigSyntax {
  /** A file that has faults is read as far as it can be. */
  readonly hasFaults: boolean;
  protected readonly statements: readonly ts.Statement[];
  readonly #file: ts.SourceFile;

  constructor(
    readonly text: string,
    readonly isJson: boolean,
  ) {
    const { file, errors } = parseWithoutBlocks(text, isJson);
    this.#file = file;
    this.statements = file.statements;
    this.hasFaults = errors.length > 0;
  }

  /** What the file exports, or the whole of a JSON file. */
  get exported(): ts.Node {
    const exports = this.statements.flatMap((node) => this.#exportedBy(node) ?? []);
    const mentions = this.isJson
      ? 0
      : withoutComments(this.text).split('module.exports').length - 1;
    if (exports.length !== 1 || mentions > 1) throw new CannotEdit();
    return exports[0]!;
  }

  #exportedBy(node: ts.Statement): ts.Node | undefined {
    if (isDefaultFunction(node)) return node;
    if (syntax.isExportAssignment(node)) return node.isExportEquals ? undefined : node.expression;
    if (!syntax.isExpressionStatement(node)) return undefined;
    const { expression } = node;
    if (this.isJson) return expression;
    const isExport =
      syntax.isBinaryExpression(expression) &&
      expression.operatorToken.kind === syntax.SyntaxKind.EqualsToken &&
      this.slice(expression.left) === 'module.exports';
    return isExport ? expression.right : undefined;
  }

  /** Where its first token begins. */
  startOf({ pos }: ts.Node): number {
    return skipTrivia(this.text, Math.max(pos, syntax.getShebang(this.text)?.length ?? 0));
  }

  slice(node: ts.Node): string {
    return this.text.slice(this.startOf(node), node.end);
  }

  /** Whether `node` has a comment, other than inside `except`. A string that looks like one counts too. */
  hasComments(node: ts.Node, except: ts.Node): boolean {
    const before = this.text.slice(this.startOf(node), this.startOf(except));
    return [before, this.text.slice(except.end, node.end)].some((part) => /\/[/*]/.test(part));
  }

  /** The `name: value` of an object. */
  member(object: ts.ObjectLiteralExpression, name: string): ts.PropertyAssignment {
    const member = object.properties.findLast((one) => keyOf(one) === name);
    if (!member || !syntax.isPropertyAssignment(member)) throw new CannotEdit();
    return member;
  }

  /** The value of a top-level constant that is used once, and so cannot have been changed or hidden. */
  #valueOf(name: string): ts.Node {
    const all = [...nodesIn(this.#file, () => true)];
    const keys = new Set<ts.Node | undefined>([
      ...all.filter(syntax.isPropertyAssignment).map((node) => node.name),
      ...all.filter(syntax.isBindingElement).map((node) => node.propertyName),
    ]);
    const uses = all.filter(
      (node) => syntax.isIdentifier(node) && syntax.idText(node) === name && !keys.has(node),
    );
    const declaration = this.statements
      .filter(syntax.isVariableStatement)
      .flatMap((node) => node.declarationList.declarations)
      .find((node) => uses.includes(node.name));
    if (uses.length !== 2 || !declaration?.initializer) throw new CannotEdit();
    return declaration.initializer;
  }

  /** `node` without its parentheses and type assertions, and with a name followed to its value. */
  plain(node: ts.Node): ts.Node {
    const isWrapped =
      syntax.isParenthesizedExpression(node) ||
      syntax.isAsExpression(node) ||
      syntax.isSatisfiesExpression(node);
    if (isWrapped) return this.plain(node.expression);
    return syntax.isIdentifier(node) ? this.plain(this.#valueOf(syntax.idText(node))) : node;
  }

  /** Every object that the tool may get from `given`, once each. */
  objects(given: ts.Node = this.exported): ts.ObjectLiteralExpression[] {
    const node = this.plain(given);
    if (syntax.isObjectLiteralExpression(node)) return [node];
    const all = this.#sourcesOf(node).flatMap((source) => {
      if (!source) throw new CannotEdit();
      return this.objects(source);
    });
    return [...new Set(all)];
  }

  /** The expressions that give `node` its value. `undefined` stands for one that is not known. */
  #sourcesOf(node: ts.Node): readonly (ts.Node | undefined)[] {
    if (syntax.isArrayLiteralExpression(node)) return node.elements;
    if (syntax.isConditionalExpression(node)) return [node.whenTrue, node.whenFalse];
    if (syntax.isCallExpression(node))
      return [WRAPPERS.test(this.slice(node.expression)) ? node.arguments.at(-1) : undefined];
    const body = syntax.isFunctionLike(node) && 'body' in node ? node.body : undefined;
    if (!body || !syntax.isBlock(body)) return [body];
    const own = [...nodesIn(body, (child) => !syntax.isFunctionLike(child))];
    const returned = own.filter(syntax.isReturnStatement).map(({ expression }) => expression);
    return returned.length > 0 ? returned : [undefined];
  }

  /** The value of a property, unless something spread into the object may give it another. */
  property(object: ts.ObjectLiteralExpression, name: string): ts.Node | undefined {
    const last = object.properties.findLast((member) => (keyOf(member) ?? name) === name);
    if (!last) return undefined;
    if (syntax.isShorthandPropertyAssignment(last)) return this.plain(last.name);
    if (!syntax.isPropertyAssignment(last) || keyOf(last) === undefined) throw new CannotEdit();
    return this.plain(last.initializer);
  }
}
