// Edits of a configuration, in JavaScript, TypeScript or JSON, that leave the rest as it was typed.
import MagicString from 'magic-string';
import type ts from 'typescript';
import { withoutComments } from '../../core/syntax/comments';
import { Lines } from '../../core/syntax/Lines';
import * as syntax from '../../core/syntax/parser';
import { CannotEdit, ConfigSyntax } from './ConfigSyntax';

type List = ts.ArrayLiteralExpression | ts.CallExpression | ts.ObjectLiteralExpression;

function itemsOf(list: List): ts.NodeArray<ts.Node> {
  if (syntax.isObjectLiteralExpression(list)) return list.properties;
  return syntax.isCallExpression(list) ? list.arguments : list.elements;
}

/** Its nodes stay those of the text that it was given, whatever has been edited since. */
export class ConfigCode extends ConfigSyntax {
  readonly #edited = new MagicString(this.text);
  readonly #lines = new Lines(this.text);
  readonly #quote = this.isJson ? '"' : (/["']/.exec(withoutComments(this.text))?.[0] ?? "'");
  readonly #newline = this.text.includes('\r\n') ? '\r\n' : '\n';

  override toString(): string {
    return this.#edited.toString();
  }

  /** `text` has no quotes in it, and no backslashes. */
  string(text: string): string {
    return this.#quote + text + this.#quote;
  }

  replace(node: ts.Node, code: string): void {
    this.#edited.overwrite(this.startOf(node), node.end, code);
  }

  wrap(node: ts.Node, callee: string): void {
    if (syntax.isFunctionDeclaration(node)) throw new CannotEdit();
    this.#edited.appendRight(this.startOf(node), `${callee}(`).appendLeft(node.end, ')');
  }

  /** What goes between two items of a list, as it does before this one. */
  #gapBefore(item: ts.Node): string {
    const start = this.startOf(item);
    const indent = this.#lines.indentAt(start);
    return this.text.slice(0, start).endsWith(`\n${indent}`) ? this.#newline + indent : ' ';
  }

  prepend(list: ts.ArrayLiteralExpression | ts.ObjectLiteralExpression, code: string): void {
    const [first] = itemsOf(list);
    if (!first) return this.append(list, code);
    const gap = this.#gapBefore(first);
    // A comment on the line above stays with the item that it describes.
    const [comment] = syntax.getLeadingCommentRanges(this.text, first.pos) ?? [];
    const start = gap !== ' ' && comment ? comment.pos : this.startOf(first);
    this.#edited.appendLeft(start, `${code},${gap}`);
  }

  append(list: List, code: string): void {
    const items = itemsOf(list);
    const last = items.at(-1);
    if (!last) return this.#fill(list, code);
    const { hasTrailingComma } = items;
    if (!hasTrailingComma) this.#edited.appendLeft(last.end, ',');
    const gap = this.#gapBefore(last);
    // On a line of its own, it comes after the comments on the last item.
    const end = gap === ' ' ? items.end : this.#contentEnd(list);
    this.#edited.appendLeft(end, gap + code + (hasTrailingComma ? ',' : ''));
  }

  /** The end of the last item, comma or comment. */
  #contentEnd(list: List): number {
    return this.text.slice(0, list.end - 1).trimEnd().length;
  }

  #fill(list: List, code: string): void {
    const close = list.end - 1;
    if (this.#lines.lineOf(close) === this.#lines.lineOf(itemsOf(list).pos)) {
      const space = syntax.isObjectLiteralExpression(list) ? ' ' : '';
      this.#edited.appendLeft(close, space + code + space);
      return;
    }
    const step = /^[ \t]+(?=[^\s*])/m.exec(this.text)?.[0] ?? '  ';
    const indent = this.#lines.indentAt(close) + step;
    this.#edited.appendLeft(this.#contentEnd(list), this.#newline + indent + code);
  }

  #member(object: ts.ObjectLiteralExpression, name: string, code: string): string {
    const key = object.properties[0]?.name;
    const isQuoted = this.isJson || (key && syntax.isStringLiteral(key));
    return `${isQuoted ? this.string(name) : name}: ${code}`;
  }

  addProperty(object: ts.ObjectLiteralExpression, name: string, code: string): void {
    this.append(object, this.#member(object, name, code));
  }

  /** Replaces the value of a property, or adds the property. */
  setProperty(object: ts.ObjectLiteralExpression, name: string, code: string): void {
    const value = this.property(object, name);
    if (value) this.replace(value, code);
    else this.addProperty(object, name, code);
  }

  /** Like `setProperty`, for a text that nobody reads. No line moves, so a fault is reported in its place. */
  setInLine(object: ts.ObjectLiteralExpression, name: string, code: string): void {
    const value = this.property(object, name);
    if (value) return this.replace(value, code);
    const last = object.properties.at(-1);
    const member = this.#member(object, name, code);
    this.#edited.appendLeft(last?.end ?? object.properties.pos, last ? `,${member}` : member);
  }

  /** Adds an item to the array that a property holds, or adds the property. */
  addToList(
    object: ts.ObjectLiteralExpression,
    name: string,
    code: string,
    end: 'first' | 'last',
  ): void {
    const list = this.property(object, name);
    if (!list) return this.addProperty(object, name, `[${code}]`);
    if (!syntax.isArrayLiteralExpression(list)) throw new CannotEdit();
    if (end === 'first') this.prepend(list, code);
    else this.append(list, code);
  }

  /** Imports `specifier` as `tsWith`, after the imports at the top. */
  addImport(specifier: string): void {
    if (this.isJson || /\btsWith\b/.test(this.text)) throw new CannotEdit();
    const line = this.#importOf(this.string(specifier));
    const rest = this.statements.findIndex((node) => !this.#isPrologue(node));
    const next = this.statements[rest]!;
    const end = this.statements[rest - 1]?.end ?? syntax.getShebang(this.text)?.length;
    if (end === undefined) {
      // Pragmas such as `// @ts-check` count only before the first statement.
      const documentation = syntax
        .getLeadingCommentRanges(this.text, 0)
        ?.findLast(({ pos }) => this.text.startsWith('/**', pos));
      this.#edited.appendLeft(
        documentation?.pos ?? this.startOf(next),
        line + this.#newline.repeat(2),
      );
      return;
    }
    const lineEnd = end + this.text.slice(end).search(/\r?\n|$/);
    if (lineEnd > this.startOf(next) || this.text.slice(end, lineEnd).includes('/*'))
      throw new CannotEdit();
    this.#edited.appendLeft(lineEnd, this.#newline + line);
  }

  /** A directive, an import or a `require`. */
  #isPrologue(node: ts.Statement): boolean {
    if (syntax.isExpressionStatement(node)) return syntax.isStringLiteral(node.expression);
    if (syntax.isVariableStatement(node)) return /^[^=]*=\s*require\(/.test(this.slice(node));
    return syntax.isImportDeclaration(node);
  }

  #importOf(quoted: string): string {
    const end = this.statements.some((node) => this.slice(node).endsWith(';')) ? ';' : '';
    const isCommonJs =
      withoutComments(this.text).includes('module.exports') &&
      !this.statements.some(syntax.isImportDeclaration);
    return (
      (isCommonJs ? `const tsWith = require(${quoted})` : `import tsWith from ${quoted}`) + end
    );
  }
}
