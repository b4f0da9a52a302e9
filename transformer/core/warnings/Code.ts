// The user's code in a checker's tree, which is that of the expansion if the file has blocks.
import type ts from 'typescript';
import type { Expansion } from '../expansion/Expansion';
import type { PlacedItem } from '../expansion/Renderer';
import { FileMap } from '../mapping/FileMap';
import type { Block, Span } from '../syntax/block';
import { skipTrivia } from '../syntax/comments';
import { lastAtMost } from '../syntax/Lines';
import type { KindName, NodeOf } from '../tree/kinds';
import { holds, walk, type Tree } from '../tree/Tree';
import { declaredBy, isSameReference, type Variable } from '../tree/variables';

/** `manager as target`, with all that runs while the manager is entered. */
export interface CheckedItem {
  readonly block: Block;
  /** `manager as target` in the user's text. */
  readonly span: Span;
  readonly manager: ts.Expression;
  readonly hasTarget: boolean;
  /** The target, if it declares variables. */
  readonly binding: ts.BindingName | undefined;
  readonly variables: readonly Variable[];
  /** All that the item has become. */
  readonly statement: ts.Block;
  /** The declaration of the target, the later items and the body. */
  readonly inside: ts.Block;
}

export class Code {
  /** In the order of the text. */
  readonly items: CheckedItem[] = [];
  /** In the order of the text, without the helpers and the scaffolding of blocks. */
  readonly #nodes: readonly ts.Node[];
  readonly #byKind = new Map<number, ts.Node[]>();
  readonly #itemsByInside = new Map<ts.Node, CheckedItem>();
  readonly #itemsByStatement = new Map<ts.Node, CheckedItem>();
  readonly #map: FileMap;
  #positions: number[] | undefined;

  constructor(
    readonly tree: Tree,
    readonly file: ts.SourceFile,
    readonly expansion: Expansion | undefined,
  ) {
    this.#map = new FileMap(expansion);
    const places = new Map(expansion?.items.map((place) => [place.end, place]));
    const helpersStart = expansion?.helpersStart ?? Infinity;
    this.#nodes = walk(file, (node) => {
      if (node === file) return [...file.statements].filter(({ end }) => end <= helpersStart);
      const place = tree.is(node, 'Block') && places.get(node.end);
      if (!place) return tree.children(node);
      const { manager, inside } = this.#addItem(node, place);
      return [manager, inside];
    });
    for (const node of this.#nodes)
      if (!this.#byKind.get(node.kind)?.push(node)) this.#byKind.set(node.kind, [node]);
  }

  #addItem(statement: ts.Block, place: PlacedItem): CheckedItem {
    const { tree } = this;
    const { expression, target } = place.item;
    const manager = tree.pathTo(statement, place.manager.start, place.manager.end).at(-1)!;
    const path = tree.pathTo(statement, place.inside.start - 1, place.inside.end + 1);
    const inside = tree.only(path, 'Block').at(-1)!;
    const first = target?.declares ? (inside.statements[0] as ts.VariableStatement) : undefined;
    const binding = first?.declarationList.declarations[0]!.name;
    const item: CheckedItem = {
      block: place.block,
      span: { start: expression.start, end: (target ?? expression).end },
      manager: manager as ts.Expression,
      hasTarget: !!target,
      binding,
      variables: declaredBy(tree, binding),
      statement,
      inside,
    };
    this.items.push(item);
    this.#itemsByInside.set(inside, item);
    this.#itemsByStatement.set(statement, item);
    return item;
  }

  all<K extends KindName>(kind: K): readonly NodeOf<K>[] {
    return (this.#byKind.get(this.tree.kinds[kind]) ?? []) as NodeOf<K>[];
  }

  /** `root` and the user's nodes in it. */
  within(root: ts.Node): ts.Node[] {
    this.#positions ??= this.#nodes.map(({ pos }) => pos);
    const indexOf = (offset: number): number => lastAtMost(this.#positions!, offset - 1) + 1;
    const nodes = this.#nodes.slice(indexOf(root.pos), indexOf(root.end));
    return nodes.filter((node) => holds(root, node));
  }

  /** Where `root` mentions these variables or members, apart from these nodes themselves. */
  mentions(root: ts.Node, references: readonly ts.Expression[]): ts.Expression[] {
    const { tree } = this;
    if (references.length === 0) return [];
    return tree
      .only(this.within(root), 'Identifier', 'PropertyAccessExpression', 'ThisKeyword')
      .map((node) => node as ts.Expression)
      .filter((node) => references.some((one) => one !== node && isSameReference(tree, one, node)));
  }

  /** Where the variables that an item declares are used. */
  usesOf({ inside, variables }: CheckedItem): ts.Expression[] {
    return this.mentions(inside, variables);
  }

  /** The items of the same function that are entered when `node` runs, from the inside out. */
  itemsAround(node: ts.Node): CheckedItem[] {
    if (this.items.length === 0) return [];
    return this.tree.around(node).flatMap((outer) => this.#itemsByInside.get(outer) ?? []);
  }

  /** The item that this statement is. */
  itemAt(statement: ts.Node): CheckedItem | undefined {
    return this.#itemsByStatement.get(statement);
  }

  /** The user's statements in a list, where a block counts as one. */
  statementsIn(list: Iterable<ts.Node>): ts.Statement[] {
    return [...list].flatMap((node) => {
      if (this.itemAt(node) || this.isWritten(node)) return node as ts.Statement;
      const mayHoldMore = this.tree.is(node, 'Block', 'TryStatement');
      return mayHoldMore ? this.statementsIn(this.tree.children(node)) : [];
    });
  }

  #inCode({ pos, end }: ts.Node): Span {
    return { start: skipTrivia(this.file.text, pos), end };
  }

  /** Whether the node is the user's own. It may still have blocks inside it. */
  isWritten(node: ts.Node): boolean {
    return !!this.#map.ifWritten(this.#inCode(node));
  }

  /** Where a node is in the user's text. */
  spanOf(node: ts.Node): Span {
    return this.#map.loosely(this.#inCode(node));
  }
}
