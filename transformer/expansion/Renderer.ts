import type { Block, Item, Span, Syntax } from '../syntax/block';
import type { ExpansionOptions } from './Expansion';
import { checkName } from './helpers';
import type { Layout } from './layout';
import type { Names } from './names';
import { Origin } from './PositionMap';
import { layOut, type Step } from './steps';
import { CHECK, COMMENTS, TARGETS, template, type Variant } from './template';
import type { Writer } from './Writer';

interface Steps {
  readonly before: readonly Step[];
  readonly after: readonly Step[];
}

/** How many levels inside an item's braces its body stands. */
const BODY_DEPTH = 3;

/** Writes the user's code with the template in place of each block. */
export class Renderer {
  /** By the line break before the item, and then by its variant. */
  readonly #steps = new Map<string, (Steps | undefined)[]>();
  /** For each item so far, whether it is async. */
  readonly checks: boolean[] = [];
  #nextBlock = 0;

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
      this.layout.code(start, block.start);
      this.layout.block(block, () => this.#item(current, 0, current.start));
      start = block.end;
    }
    this.layout.code(start, end);
  }

  #targetOf({ target }: Item): Variant['target'] {
    if (!target) return 'none';
    const first = this.source[target.start];
    if (target.declares) return first === '{' || first === '[' ? 'declared' : 'named';
    return first === '{' ? 'parenthesized' : 'assigned';
  }

  #stepsFor({ async, inLoop }: Block, item: Item, depth: number): Steps {
    const { layout } = this;
    const target = this.#targetOf(item);
    const ownThis = !!item.ownThis;
    const assignedLater = inLoop && !!this.options.noImplicitAny;
    const key = layout.lineBreak(depth);
    let variants = this.#steps.get(key);
    if (!variants) this.#steps.set(key, (variants = []));
    const index =
      TARGETS.indexOf(target) * 8 + Number(ownThis) * 4 + Number(assignedLater) * 2 + Number(async);
    if (!variants[index]) {
      const { before, after } = template(
        { async, target, assignedLater, ownThis, indented: !!this.options.indented },
        this.options.dialect,
        this.names,
      );
      const lineBreak = (deeper: number): string => layout.lineBreak(depth + deeper);
      variants[index] = { before: layOut(before, lineBreak), after: layOut(after, lineBreak) };
    }
    return variants[index];
  }

  /** `expression as target`, around the rest of the items and the body */
  #item(block: Block, index: number, position: number): void {
    const { writer, layout } = this;
    const item = block.items[index]!;
    const depth = index * BODY_DEPTH;
    const { before, after } = this.#stepsFor(block, item, depth);
    const inner = depth + BODY_DEPTH;

    writer.write(index === 0 && block.needsSemicolon ? ';{' : '{', Origin.Call, block.keywords);
    this.#follow(before, block, item, depth, position);
    const headEnd = (item.target ?? item.expression).end;
    if (index + 1 < block.items.length) {
      this.#lineBreak(block, inner);
      this.#item(block, index + 1, headEnd);
    } else {
      layout.gap({ start: headEnd, end: block.body.start }, inner);
      this.#body(block, inner);
    }
    this.#follow(after, block, item, depth, position);
    writer.write('}', Origin.Call, { start: block.end - 1, end: block.end });
  }

  /** @param position Where the part of the head that is not yet written begins. */
  #follow(steps: readonly Step[], block: Block, item: Item, depth: number, position: number): void {
    const { writer, layout } = this;
    let next: Span | undefined = item.expression;
    let anchor: Span = next;
    for (const step of steps) {
      if (step.kind === 'run') {
        writer.writeRun(step.run, anchor, block.keywords);
      } else if (step.kind === COMMENTS) {
        layout.gap({ start: position, end: next!.start }, depth + step.depth);
      } else if (step.kind === CHECK) {
        writer.write(checkName(this.checks.push(block.async), this.names), Origin.Call, anchor);
      } else {
        anchor = next!;
        this.code(anchor.start, anchor.end);
        if (anchor.start === anchor.end) writer.write('void 0 as any', Origin.Call, anchor);
        position = anchor.end;
        next = item.target;
      }
    }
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
