import type { Block, Item, Jump, Span, Syntax } from '../syntax/block';
import type { ExpansionOptions } from './options';
import { marksOf, type JumpMark } from './jumpMarks';
import type { Layout } from './layout';
import type { Names } from './names';
import { Origin } from './PositionMap';
import { CODE, COMMENTS, flowOf, template, type Template, type Variant } from './template';
import type { Writer } from './Writer';

/** Where the parts of one item are in the code. */
export interface PlacedItem {
  readonly block: Block;
  readonly item: Item;
  /** The user's expression. */
  readonly manager: Span;
  /** What runs while the manager is entered. It is in braces, in which a target's statement comes first. */
  readonly inside: Span;
  /** Where the braces round all of it end. */
  readonly end: number;
}

/** How many levels inside an item's braces its body stands. */
const BODY_DEPTH = 3;

/** The marks in a template. */
const MARKS = new RegExp(String.raw`(\[\[|\]\]|${CODE}|\n *${COMMENTS})`);

/** How many levels a line of a template is indented, given from the line break before it. */
function levelOf(line: string): number {
  return (line.search(/[^\n ]|$/) - 1) / 2;
}

/** Writes the user's code with the template in place of each block. */
export class Renderer {
  readonly placed: PlacedItem[] = [];
  #nextBlock = 0;
  /** The blocks that yield and are being written, each with the name of its variable. */
  readonly #yielding = new Map<Block, string>();

  constructor(
    private readonly writer: Writer,
    private readonly layout: Layout,
    private readonly syntax: Syntax,
    private readonly source: string,
    private readonly options: ExpansionOptions,
    private readonly names: Names,
  ) {}

  /** The user's code, and the blocks in it. */
  code(start: number, end: number): void {
    for (let block; (block = this.syntax.blocks[this.#nextBlock]) && block.start < end;) {
      const current = block;
      this.#nextBlock++;
      this.#plainCode(start, block.start);
      if (block.jumps)
        this.#yielding.set(block, this.names.local(`ended${this.#yielding.size || ''}`));
      this.layout.block(block, () => this.#item(current, 0, current.start));
      this.#yielding.delete(block);
      start = block.end;
    }
    this.#plainCode(start, end);
  }

  /** Code without blocks. */
  #plainCode(start: number, end: number): void {
    for (const { at, text, opens } of this.#marksWithin(start, end)) {
      this.layout.code(start, at);
      this.writer.write(text, opens ? Origin.Call : Origin.Scaffold, { start: at, end: at });
      start = at;
    }
    this.layout.code(start, end);
  }

  /** Each jump is put in braces, and there tells the blocks that it leaves that they end by themselves. */
  #marksWithin(start: number, end: number): JumpMark[] {
    if (this.#yielding.size === 0 || this.options.onlyLinted) return [];
    const left = new Map<Jump, string[]>();
    for (const [{ jumps }, name] of this.#yielding)
      for (const jump of jumps!) left.set(jump, [...(left.get(jump) ?? []), name]);
    // The value of a `return` may hold a block, so its two ends can lie in different stretches.
    const isHere = ({ at, opens }: JumpMark): boolean =>
      opens ? start <= at && at < end : start < at && at <= end;
    return [...left]
      .sort(([a], [b]) => a.start - b.start)
      .flatMap(([jump, ended]) => marksOf(jump, ended, this.names))
      .filter(isHere)
      .sort((a, b) => a.at - b.at);
  }

  #targetOf({ target }: Item): Variant['target'] {
    if (!target) return 'none';
    const first = this.source[target.start];
    if (target.declares) return first === '{' || first === '[' ? 'declared' : 'named';
    return first === '{' ? 'parenthesized' : 'assigned';
  }

  #templateFor(block: Block, item: Item, depth: number): Template {
    const name = this.#yielding.get(block);
    const variant: Variant = {
      async: block.async,
      target: this.#targetOf(item),
      isLiteral: !!item.isLiteral,
      flow: flowOf(block, this.options),
      isCaught: block.assigns && (block.inTry || depth > 0),
      ended: name ? { name, declares: depth === 0 } : undefined,
    };
    return template(variant, this.options.shape, this.names);
  }

  /** `expression as target`, around the rest of the items and the body */
  #item(block: Block, index: number, position: number): void {
    const { writer, layout } = this;
    const item = block.items[index]!;
    const depth = index * BODY_DEPTH;
    const { before, after } = this.#templateFor(block, item, depth);
    const inner = depth + BODY_DEPTH;

    writer.write(index === 0 && block.needsSemicolon ? ';{' : '{', Origin.Call, block.keywords);
    const [manager] = this.#fill(before, block, item, depth, position);
    const start = writer.length;
    const headEnd = (item.target ?? item.expression).end;
    if (index + 1 < block.items.length) {
      this.#lineBreak(block, inner);
      this.#item(block, index + 1, headEnd);
    } else {
      layout.gap({ start: headEnd, end: block.body.start }, inner);
      this.#body(block, inner);
    }
    const inside = { start, end: writer.length };
    this.#fill(after, block, item, depth, position);
    writer.write('}', Origin.Call, { start: block.end - 1, end: block.end });
    this.placed.push({ block, item, manager: manager!, inside, end: writer.length });
  }

  /**
   * Writes one half of a template. Gives the places in the code of the user's expression and target, if
   * that half has them.
   *
   * @param position Where the part of the head that is not yet written begins.
   */
  #fill(half: string, block: Block, item: Item, depth: number, position: number): Span[] {
    const { writer, layout } = this;
    const places: Span[] = [];
    let next: Span | undefined = item.expression;
    let anchor: Span = next;
    let isCall = false;
    for (const part of half.split(MARKS)) {
      if (part === '[[' || part === ']]') {
        isCall = part === '[[';
      } else if (part.endsWith(COMMENTS)) {
        layout.gap({ start: position, end: next!.start }, depth + levelOf(part));
      } else if (part === CODE) {
        anchor = next!;
        const start = writer.length;
        this.code(anchor.start, anchor.end);
        places.push({ start, end: writer.length });
        if (anchor.start === anchor.end) writer.write('void 0 as any', Origin.Call, anchor);
        position = anchor.end;
        next = item.target;
      } else if (part) {
        const text = part.replace(/\n */g, (line) => layout.lineBreak(depth + levelOf(line)));
        if (isCall) writer.write(text, Origin.Call, anchor);
        else writer.write(text, Origin.Scaffold, block.keywords);
      }
    }
    return places;
  }

  #body(block: Block, depth: number): void {
    const write = (start: number, end: number): void => this.code(start, end);
    if (!block.shadowsTarget) return this.layout.body(block, depth, write);
    this.#lineBreak(block, depth, '{');
    this.layout.body(block, depth + 1, write);
    this.#lineBreak(block, depth, '}');
  }

  #lineBreak(block: Block, depth: number, text = ''): void {
    this.writer.write(this.layout.lineBreak(depth) + text, Origin.Scaffold, block.keywords);
  }
}
