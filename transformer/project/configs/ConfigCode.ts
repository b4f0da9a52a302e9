// Edits of a tool's configuration, in JavaScript, TypeScript or JSON, that leave the rest as it was typed.
import { parse, parseExpression } from '@babel/parser';
import type {
  ArrayExpression,
  CallExpression,
  Node,
  ObjectExpression,
  Program,
} from '@babel/types';
import MagicString from 'magic-string';
import { withoutComments } from '../../core/syntax/comments';
import { Lines } from '../../core/syntax/Lines';

/** The file is put together in a way that an edit could get wrong. */
export class CannotEdit extends Error {}

type List = ArrayExpression | CallExpression | ObjectExpression;

/** These give the tool their last argument, perhaps merged into the others. */
const WRAPPERS = /^(?:define\w+|mergeConfig|merge)$/;

function itemsOf(list: List): Node[] {
  if (list.type === 'ObjectExpression') return list.properties;
  return list.type === 'CallExpression'
    ? list.arguments
    : list.elements.filter((one) => one !== null);
}

function* nodesIn(node: Node, enters: (node: Node) => boolean): Generator<Node> {
  yield node;
  const children = (Object.values(node) as unknown[]).flat();
  for (const child of children.filter((one) => (one as Partial<Node> | null)?.type) as Node[])
    if (enters(child)) yield* nodesIn(child, enters);
}

export function keyOf(member: Node): string | undefined {
  if (!('key' in member) || ('computed' in member && member.computed)) return undefined;
  const { key } = member;
  return key.type === 'Identifier'
    ? key.name
    : key.type === 'StringLiteral'
      ? key.value
      : undefined;
}

export class ConfigCode {
  /** What the file exports, or the whole of a JSON file. */
  readonly exported: Node;
  readonly #edited: MagicString;
  readonly #program: Program | undefined;
  readonly #quote: string;
  readonly #newline: string;
  readonly #isCommonJs: boolean = false;

  constructor(
    readonly text: string,
    readonly isJson: boolean,
  ) {
    this.#edited = new MagicString(text);
    this.#quote = isJson ? '"' : (/["']/.exec(withoutComments(text))?.[0] ?? "'");
    this.#newline = text.includes('\r\n') ? '\r\n' : '\n';
    try {
      if (isJson) {
        this.exported = parseExpression(text);
        return;
      }
      this.#program = parse(text, { sourceType: 'unambiguous', plugins: ['typescript'] }).program;
    } catch {
      throw new CannotEdit();
    }
    const exports = this.#program.body.flatMap((node): Node[] => {
      if (node.type === 'ExportDefaultDeclaration') return [node.declaration];
      const assignment = node.type === 'ExpressionStatement' && node.expression;
      const isExport =
        assignment &&
        assignment.type === 'AssignmentExpression' &&
        this.slice(assignment.left) === 'module.exports';
      return isExport ? [assignment.right] : [];
    });
    const mentions = withoutComments(text).split('module.exports').length - 1;
    if (exports.length !== 1 || mentions > 1) throw new CannotEdit();
    this.exported = exports[0]!;
    this.#isCommonJs = mentions > 0;
  }

  toString(): string {
    return this.#edited.toString();
  }

  slice({ start, end }: Node): string {
    return this.text.slice(start!, end!);
  }

  /** `text` has no quotes in it, and no backslashes. */
  string(text: string): string {
    return this.#quote + text + this.#quote;
  }

  /** The value of a top-level constant that is used once, and so cannot have been changed or hidden. */
  #valueOf(name: string): Node {
    const all = this.#program ? [...nodesIn(this.#program, () => true)] : [];
    const keys = new Set(
      all.flatMap((node) => (node.type === 'ObjectProperty' && !node.computed ? [node.key] : [])),
    );
    const uses = all.filter(
      (node) => node.type === 'Identifier' && node.name === name && !keys.has(node),
    );
    const declaration = this.#program?.body
      .flatMap((node) => (node.type === 'VariableDeclaration' ? node.declarations : []))
      .find(({ id }) => uses.includes(id));
    if (uses.length !== 2 || !declaration?.init) throw new CannotEdit();
    return declaration.init;
  }

  /** `node` without its type assertions, and with a name followed to its value. */
  plain(node: Node): Node {
    if (node.type === 'TSAsExpression' || node.type === 'TSSatisfiesExpression')
      return this.plain(node.expression);
    return node.type === 'Identifier' ? this.plain(this.#valueOf(node.name)) : node;
  }

  /** Every object that the tool may get from `given`. */
  objects(given: Node = this.exported): ObjectExpression[] {
    const node = this.plain(given);
    const within = (nodes: readonly (Node | null | undefined)[]): ObjectExpression[] =>
      nodes.flatMap((one) => {
        if (!one) throw new CannotEdit();
        return this.objects(one);
      });
    switch (node.type) {
      case 'ObjectExpression':
        return [node];
      case 'ArrayExpression':
        return within(node.elements);
      case 'ConditionalExpression':
        return within([node.consequent, node.alternate]);
      case 'CallExpression':
        return within([WRAPPERS.test(this.slice(node.callee)) ? node.arguments.at(-1) : undefined]);
      case 'ArrowFunctionExpression':
      case 'FunctionExpression':
      case 'FunctionDeclaration': {
        if (node.body.type !== 'BlockStatement') return within([node.body]);
        const own = [...nodesIn(node.body, ({ type }) => !/Function|Method/.test(type))];
        const returned = own.flatMap((one) =>
          one.type === 'ReturnStatement' ? [one.argument] : [],
        );
        return within(returned.length > 0 ? returned : [undefined]);
      }
      default:
        throw new CannotEdit();
    }
  }

  /** The value of a property, unless something spread into the object may give it another. */
  property(object: ObjectExpression, name: string): Node | undefined {
    const last = object.properties.findLast((member) => (keyOf(member) ?? name) === name);
    if (last && (last.type !== 'ObjectProperty' || last.computed)) throw new CannotEdit();
    return last && this.plain(last.value);
  }

  replace({ start, end }: Node, code: string): void {
    this.#edited.overwrite(start!, end!, code);
  }

  wrap(node: Node, callee: string): void {
    if (node.type.endsWith('Declaration')) throw new CannotEdit();
    this.#edited.appendRight(node.start!, `${callee}(`).appendLeft(node.end!, ')');
  }

  /** What goes between two items of `list`, as it does between those that are there. */
  #gap(list: List, item: Node): string {
    const lines = new Lines(this.text);
    const hasOwnLine =
      lines.lineOf(item.start!) > lines.lineOf(list.start!) &&
      this.text.slice(0, item.start!).endsWith(`\n${lines.indentAt(item.start!)}`);
    return hasOwnLine ? this.#newline + lines.indentAt(item.start!) : ' ';
  }

  prepend(list: ArrayExpression | ObjectExpression, code: string): void {
    const [first] = itemsOf(list);
    if (!first) return this.append(list, code);
    const gap = this.#gap(list, first);
    // A comment on the line above stays with the item that it describes.
    const comment = first.leadingComments?.find(
      ({ loc }) => loc!.start.line > list.loc!.start.line,
    );
    this.#edited.appendLeft((gap !== ' ' && comment ? comment : first).start!, `${code},${gap}`);
  }

  append(list: List, code: string): void {
    const last = itemsOf(list).at(-1);
    const close = list.end! - 1;
    if (!last) {
      const space = list.type === 'ObjectExpression' ? ' ' : '';
      const inside = this.text.slice(list.start! + 1, close);
      const lines = new Lines(this.text);
      if (!inside.includes('\n')) this.#edited.appendLeft(close, space + code + space);
      else
        this.#edited.appendLeft(
          list.start! + 1 + inside.trimEnd().length,
          `${this.#newline}${lines.indentAt(close)}  ${code}`,
        );
      return;
    }
    const tail = this.text.slice(last.end!, close);
    // Parentheses round the item are not a part of its node.
    if (/^[\s,]*$/.exec(withoutComments(tail)) === null) throw new CannotEdit();
    const hasComma = withoutComments(tail).includes(',');
    if (!hasComma) this.#edited.appendLeft(last.end!, ',');
    const gap = this.#gap(list, last);
    const end =
      gap === ' '
        ? last.end! + withoutComments(tail).indexOf(',') + 1
        : last.end! + tail.trimEnd().length;
    this.#edited.appendLeft(end, gap + code + (hasComma ? ',' : ''));
  }

  addProperty(object: ObjectExpression, name: string, code: string): void {
    const [first] = object.properties;
    const isQuoted = this.isJson || (first && 'key' in first && first.key.type === 'StringLiteral');
    this.append(object, `${isQuoted ? this.string(name) : name}: ${code}`);
  }

  /** Adds an item to the array that a property holds, or adds the property. */
  addToList(object: ObjectExpression, name: string, code: string, end: 'first' | 'last'): void {
    const list = this.property(object, name);
    if (!list) return this.addProperty(object, name, `[${code}]`);
    if (list.type !== 'ArrayExpression' || itemsOf(list)[0]?.extra?.parenthesized)
      throw new CannotEdit();
    if (end === 'first') this.prepend(list, code);
    else this.append(list, code);
  }

  /** Imports `specifier` as `tsWith`, after the imports at the top. */
  addImport(specifier: string): void {
    if (!this.#program || /\btsWith\b/.test(this.text)) throw new CannotEdit();
    const { body, directives, interpreter } = this.#program;
    const isImport = (node: Node): boolean =>
      node.type === 'ImportDeclaration' ||
      (node.type === 'VariableDeclaration' && /^[^=]*=\s*require\(/.test(this.slice(node)));
    const rest = body.findIndex((node) => !isImport(node));
    const after = body[rest - 1] ?? directives.at(-1) ?? interpreter;
    const end = body.some((node) => this.slice(node).endsWith(';')) ? ';' : '';
    const usesRequire = this.#isCommonJs && !body.some(({ type }) => type === 'ImportDeclaration');
    const name = this.string(specifier);
    const line =
      (usesRequire ? `const tsWith = require(${name})` : `import tsWith from ${name}`) + end;
    const lineEnd = after && after.end! + this.text.slice(after.end!).search(/\r?\n|$/);
    if (
      after &&
      lineEnd! <= body[rest]!.start! &&
      !this.text.slice(after.end!, lineEnd!).includes('/*')
    )
      return void this.#edited.appendLeft(lineEnd!, this.#newline + line);
    if (after) throw new CannotEdit();
    // Pragmas such as `// @ts-check` count only before the first statement.
    const first = body[0]!;
    const documentation = first.leadingComments?.findLast(({ value }) => value.startsWith('*'));
    this.#edited.appendLeft((documentation ?? first).start!, line + this.#newline.repeat(2));
  }
}
