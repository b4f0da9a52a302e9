// The names in ejected code. Each is made from one of the user's, and hides none of them.
import type ts from 'typescript';
import { syntaxTree } from '../syntax/nodes';
import { idText, isIdentifier, SyntaxKind } from '../syntax/parser';
import { holds } from '../tree/Tree';
import type { Site } from './Site';
import type { ParsedText } from './ParsedText';

/** The last word of an expression: `lock` for `this.#lock`, and `open` for `await fs.open(path)`. */
function wordOf(node: ts.Node | undefined): string | undefined {
  switch (node?.kind) {
    case undefined:
      return undefined;
    case SyntaxKind.Identifier:
    case SyntaxKind.PrivateIdentifier:
      return camelCase(idText(node as ts.Identifier));
    case SyntaxKind.PropertyAccessExpression:
      return wordOf((node as ts.PropertyAccessExpression).name);
    case SyntaxKind.BinaryExpression:
      return wordOf((node as ts.BinaryExpression).left);
    case SyntaxKind.ConditionalExpression:
      return wordOf((node as ts.ConditionalExpression).whenTrue);
    default:
      return wordOf((node as Partial<ts.CallExpression>).expression);
  }
}

function camelCase(name: string): string | undefined {
  const bare = name.replace(/^[#_]+|_+$/g, '');
  const word = /\p{Ll}/u.test(bare)
    ? bare.replace(/^\p{Lu}+?(?=\p{Lu}?[^\p{Lu}])/u, (capitals) => capitals.toLowerCase())
    : bare.toLowerCase().replace(/_+(.)/g, (_, letter: string) => letter.toUpperCase());
  return /^[\p{ID_Start}$]/u.test(word) ? word : undefined;
}

export class EjectedNames {
  readonly #users: ReadonlySet<string>;
  /** Each name that has been given, with the nodes that it is seen in. */
  readonly #given = new Map<string, ts.Node[]>();

  constructor(private readonly tree: ParsedText) {
    const identifiers = tree.nodes
      .filter(isIdentifier)
      .filter((node) => !syntaxTree.isPropertyName(node));
    this.#users = new Set(identifiers.map(idText));
  }

  /** The first of `wishes` that is free in `scope`, or else the last with a number. */
  take(wishes: readonly string[], scope: ts.Node = this.tree.file): string {
    const overlaps = (other: ts.Node): boolean => holds(other, scope) || holds(scope, other);
    const isFree = (name: string): boolean =>
      !this.#users.has(name) && !this.#given.get(name)?.some(overlaps);
    let name = wishes.find(isFree);
    for (let n = 2; !name; n++) name = [`${wishes.at(-1)!}${n}`].find(isFree);
    this.#given.set(name, [...(this.#given.get(name) ?? []), scope]);
    return name;
  }

  /** For an item, after its target or else its manager: `fileBlock`. */
  ofItem({ block, managers }: Site, index: number, noun: string, scope: ts.Node): string {
    const { target } = block.items[index]!;
    const word = wordOf(target && this.tree.nodeAt(target)) ?? wordOf(managers[index]);
    return this.take([word ? word + noun : noun.toLowerCase()], scope);
  }
}
