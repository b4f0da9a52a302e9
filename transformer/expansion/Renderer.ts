import type { Block, Item, Span, Syntax } from '../syntax/block';
import { checkName, helpers } from './helpers';
import type { Layout } from './layout';
import type { Names } from './names';
import { Origin } from './PositionMap';
import { CHECK, CODE, COMMENTS, template, type Dialect, type Variant } from './template';
import type { Writer } from './Writer';

/** A run of a template's text, or one of its placeholders. */
interface Piece {
  readonly text: string;
  readonly origin: Origin;
  /** Set if the piece begins a line. */
  readonly depth?: number;
}

interface Pieces {
  readonly before: readonly Piece[];
  readonly after: readonly Piece[];
}

/** How many levels inside an item's braces its body stands. */
const BODY_DEPTH = 3;

function split(text: string): Piece[] {
  const pieces: Piece[] = [];
  let origin = Origin.Scaffold;
  let depth: number | undefined;
  for (const part of text.split(/(\n *|\[\[|\]\]|%\w+%)/)) {
    if (part[0] === '\n') depth = (part.length - 1) / 2;
    else if (part === '[[' || part === ']]') origin = part === '[[' ? Origin.Call : Origin.Scaffold;
    else if (part) {
      pieces.push({ text: part, origin, depth });
      depth = undefined;
    }
  }
  return pieces;
}

/** Writes a file with the template in place of each block. */
export class Renderer {
  readonly #syncTemplates: Partial<Record<Variant['target'], Pieces>> = {};
  readonly #asyncTemplates: Partial<Record<Variant['target'], Pieces>> = {};
  /** For each item so far, whether it is async. */
  readonly #checks: boolean[] = [];
  #nextBlock = 0;

  constructor(
    private readonly writer: Writer,
    private readonly layout: Layout,
    private readonly syntax: Syntax,
    private readonly dialect: Dialect,
    private readonly names: Names,
  ) {}

  file(): void {
    const { writer, layout, syntax, dialect, names } = this;
    const end = writer.source.length;
    this.#code(0, end);
    if (this.#checks.length === 0) return;
    const gap = writer.source.endsWith('\n') ? '\n' : '\n\n';
    const text = gap + helpers(syntax, this.#checks, dialect, names);
    const lines = layout.newline === '\n' ? text : text.replaceAll('\n', layout.newline);
    writer.write(lines, Origin.Helper, { start: end, end });
  }

  /** The user's code, and the blocks in it. */
  #code(start: number, end: number): void {
    for (let block; (block = this.syntax.blocks[this.#nextBlock]) && block.start < end; ) {
      const current = block;
      this.#nextBlock++;
      this.layout.code(start, block.start);
      this.layout.block(block, () => this.#item(current, 0, current.start));
      start = block.end;
    }
    this.layout.code(start, end);
  }

  #pieces(async: boolean, { target }: Item): Pieces {
    const kind = !target ? 'none' : target.declares ? 'declared' : 'assigned';
    const templates = async ? this.#asyncTemplates : this.#syncTemplates;
    if (!templates[kind]) {
      const { before, after } = template({ async, target: kind }, this.dialect, this.names);
      templates[kind] = { before: split(before), after: split(after) };
    }
    return templates[kind];
  }

  /** `expression as target`, around the rest of the items and the body */
  #item(block: Block, index: number, position: number): void {
    const { writer, layout } = this;
    const item = block.items[index]!;
    const { before, after } = this.#pieces(block.async, item);
    const depth = index * BODY_DEPTH;
    const inner = depth + BODY_DEPTH;

    writer.write(index === 0 && block.needsSemicolon ? ';{' : '{', Origin.Call, block.keywords);
    this.#lines(before, block, item, depth, position);
    const headEnd = (item.target ?? item.expression).end;
    if (index + 1 < block.items.length) {
      this.#lineBreak(block, inner);
      this.#item(block, index + 1, headEnd);
    } else {
      layout.gap({ start: headEnd, end: block.body.start }, inner);
      this.#body(block, inner);
    }
    this.#lines(after, block, item, depth, position);
    this.#lineBreak(block, depth);
    writer.write('}', Origin.Call, { start: block.end - 1, end: block.end });
  }

  /** @param position Where the part of the head that is not yet written begins. */
  #lines(pieces: readonly Piece[], block: Block, item: Item, depth: number, position: number): void {
    const { writer, layout } = this;
    let next: Span | undefined = item.expression;
    let anchor: Span = next;
    for (const piece of pieces) {
      if (piece.text === COMMENTS) {
        layout.gap({ start: position, end: next!.start }, depth + piece.depth!);
        continue;
      }
      if (piece.depth !== undefined) this.#lineBreak(block, depth + piece.depth);
      if (piece.text === CODE) {
        anchor = next!;
        this.#code(anchor.start, anchor.end);
        if (anchor.start === anchor.end) writer.write('void 0 as any', Origin.Call, anchor);
        position = anchor.end;
        next = item.target;
      } else if (piece.text === CHECK) {
        writer.write(checkName(this.#checks.push(block.async), this.names), piece.origin, anchor);
      } else {
        writer.write(piece.text, piece.origin, piece.origin === Origin.Call ? anchor : block.keywords);
      }
    }
  }

  #body(block: Block, depth: number): void {
    const write = (start: number, end: number): void => this.#code(start, end);
    if (!block.shadowsTarget) return this.layout.body(block, depth, write);
    this.#lineBreak(block, depth, '{');
    this.layout.body(block, depth + 1, write);
    this.#lineBreak(block, depth, '}');
  }

  #lineBreak(block: Block, depth: number, text = ''): void {
    this.writer.write(this.layout.lineBreak(depth) + text, Origin.Scaffold, block.keywords);
  }
}
