import type ts from 'typescript';
import type { Item, Jump, Span } from '../syntax/block';
import { skipTrivia } from '../syntax/comments';
import { reachesEnd } from '../syntax/reachesEnd';
import type { Comment } from './comments';
import { headComments } from './headComments';
import { startWithComments, type Helper } from './imports';
import type { Loops } from './loops';
import type { EjectedNames } from './names';
import { NO_SHIFT, EjectedText, type Shift } from './EjectedText';
import { isInList, Placer } from './Placer';
import type { Site } from './Site';
import type { Style } from './style';
import type { ParsedText } from './ParsedText';

/** All that is known of a file before it is converted. */
export interface Plan {
  readonly source: string;
  readonly tree: ParsedText;
  readonly sites: readonly Site[];
  readonly style: Style;
  readonly names: EjectedNames;
  readonly calls: ReadonlyMap<Helper, string>;
  readonly loops: Loops;
  /** The lines that are under a `@ts-expect-error`. */
  readonly covered: ReadonlyMap<number, unknown>;
}

/** Writes a file with a try statement for each item of each block. */
export class Converter {
  readonly #out: EjectedText;
  readonly #placer: Placer;
  readonly #sites: ReadonlyMap<ts.Node, Site>;
  /** The blocks, the jumps and the early declarations that are yet to be written, the next one last. */
  readonly #pending: Span[];
  /** For each jump, the variables of the yielding blocks that it leaves. */
  readonly #leaves = new Map<Span, string[]>();
  /** For a block that ends a yielding body, the variables that it must tell in that body's place. */
  readonly #completes = new Map<Site, readonly string[]>();
  /** The statement that each early declaration goes before. */
  readonly #declarations = new Map<Span, ts.Node>();
  /** The variables that those have declared. */
  readonly #declared = new Map<Item, string>();

  constructor(private readonly plan: Plan) {
    const { source, tree, sites, style, loops } = plan;
    this.#out = new EjectedText(source, tree, style.newline);
    this.#sites = new Map(sites.map((site) => [site.node, site]));
    this.#placer = new Placer(this.#out, tree, this.#sites, style.unit);
    const spans = sites.flatMap(({ block }) => [block, ...(block.jumps ?? [])]);
    for (const node of loops.declared.keys()) {
      const start = startWithComments(node, tree);
      this.#declarations.set({ start, end: start }, node);
    }
    this.#pending = [...new Set(spans), ...this.#declarations.keys()].sort(
      (a, b) => b.start - a.start || b.end - a.end,
    );
  }

  convert(): EjectedText {
    this.#code(0, this.plan.source.length, NO_SHIFT);
    return this.#out;
  }

  /** The user's code, and the blocks in it. */
  #code(start: number, end: number, shift: Shift): void {
    for (let span; (span = this.#pending.at(-1)) && span.start < end;) {
      const current = this.#pending.pop()!;
      if (this.#declarations.has(current)) {
        this.#out.copy(start, current.start, shift);
        this.#declareEarly(this.#declarations.get(current)!);
        start = current.start;
        continue;
      }
      const node = this.plan.tree.nodeAt(current)!;
      const site = this.#sites.get(node);
      const write = (indent: string): void =>
        site ? this.#item(site, 0, indent, []) : this.#jump(current, indent);
      const replaced = { node, end: site?.end ?? current.end, write };
      start =
        site || !this.#isCovered(current)
          ? this.#placer.place(replaced, start, shift)
          : this.#jumpOnItsLine(current, start, shift);
    }
    this.#out.copy(start, end, shift);
  }

  /** `let txBlock;` */
  #declareEarly(statement: ts.Node): void {
    const { loops, names, style } = this.plan;
    const out = this.#out;
    const { indent, isBlank } = out;
    for (const site of loops.declared.get(statement)!) {
      for (const [index, item] of site.block.items.entries()) {
        const name = names.ofItem(site, index, 'Block', statement.parent);
        this.#declared.set(item, name);
        // A comment above a line that is shared must go on covering the whole of it.
        out.write(`let ${name}${isBlank ? style.semicolon : '; '}`);
        if (isBlank) out.line(indent);
      }
    }
  }

  #isCovered({ start }: Span): boolean {
    return this.plan.covered.has(this.plan.tree.lines.lineOf(start));
  }

  #statement(indent: string, text: string): void {
    this.#out.line(indent, text + this.plan.style.semicolon);
  }

  /** Writes code whose first line now has `indent`. */
  #moved({ start, end }: Span, indent: string): void {
    this.#code(start, end, { from: this.plan.tree.lines.indentAt(start), to: indent });
  }

  #comments(comments: readonly Comment[], indent: string): void {
    for (const comment of comments) {
      this.#out.line(indent);
      this.#out.comment(comment);
    }
  }

  #jump(jump: Jump, outer: string): void {
    const { style, names, tree } = this.plan;
    const variables = this.#leaves.get(jump)!;
    const indent = jump.mayBeCaught ? outer + style.unit : outer;
    if (jump.mayBeCaught) this.#out.line(outer, 'try {');
    if (jump.yieldingValue) {
      const result = names.take(['result'], tree.nodeAt(jump)!.parent);
      this.#out.line(indent, `const ${result} = `);
      this.#moved(jump.yieldingValue, indent);
      this.#out.write(style.semicolon);
      this.#complete(variables, indent);
      this.#statement(indent, `return ${result}`);
    } else {
      this.#complete(variables, indent);
      this.#out.line(indent);
      this.#moved(jump, indent);
    }
    if (!jump.mayBeCaught) return;
    this.#out.line(outer, '} catch (error) {');
    for (const variable of variables) this.#statement(indent, `${variable}.yields()`);
    this.#statement(indent, 'throw error');
    this.#out.line(outer, '}');
  }

  /** For a jump that must stay under its `@ts-expect-error`. Returns where the source goes on. */
  #jumpOnItsLine(jump: Span, from: number, shift: Shift): number {
    const calls = this.#leaves.get(jump)!.map((variable) => `${variable}.completes(); `);
    this.#out.copy(from, jump.start, shift);
    this.#out.write(`{ ${calls.join('')}`);
    this.#code(jump.start, jump.end, shift);
    this.#out.write(' }');
    return jump.end;
  }

  #complete(variables: readonly string[], indent: string): void {
    for (const variable of variables) this.#statement(indent, `${variable}.completes()`);
  }

  /** @param outer The variables of the items before this one. */
  #item(site: Site, index: number, indent: string, outer: readonly string[]): void {
    const { names, style, calls, loops } = this.plan;
    const { block, node } = site;
    const out = this.#out;
    const inner = indent + style.unit;
    const wait = block.async ? 'await ' : '';
    const scope = index === 0 && isInList(node) ? node.parent : node;
    const variable =
      this.#declared.get(block.items[index]!) ?? names.ofItem(site, index, 'Block', scope);
    const inherited = this.#completes.get(site) ?? [];
    const toComplete = block.jumps ? [...inherited, ...outer] : inherited;

    const comments = headComments(block, index, this.plan.tree);
    this.#enter(site, index, variable, scope, comments.before, indent);
    if (comments.beside) {
      out.write(' ');
      out.comment(comments.beside);
    }
    if (block.jumps) this.#statement(indent, `${variable}.yields()`);
    for (const jump of block.jumps ?? [])
      this.#leaves.set(jump, [...(this.#leaves.get(jump) ?? []), variable]);

    out.line(indent, 'try {');
    this.#comments(comments.beforeTarget, inner);
    this.#bind(block.items[index]!, variable, inner);
    if (index + 1 < block.items.length) {
      this.#item(site, index + 1, inner, [...outer, variable]);
    } else {
      this.#comments(comments.after, inner);
      const start = Math.max(block.body.start, comments.beside?.end ?? 0);
      this.#body(site, start, inner, block.jumps ? [...toComplete, variable] : toComplete);
    }
    out.line(indent, '} catch (error) {');
    // If the error is swallowed, the bodies that this statement ends have reached their ends.
    this.#complete(toComplete, inner);
    const swallows = `${wait}${variable}.swallows(error)`;
    if (loops.switched.has(site)) this.#rethrowBySwitch(swallows, inner);
    else this.#statement(inner, `${calls.get('rethrowUnless')!}(${swallows}, error)`);
    out.line(indent, '} finally {');
    this.#statement(inner, `${wait}${variable}.exit()`);
    out.line(indent, '}');
  }

  #rethrowBySwitch(swallows: string, indent: string): void {
    const { unit } = this.plan.style;
    this.#out.line(indent, `switch (${swallows}) {`);
    this.#out.line(indent + unit, 'case false:');
    this.#statement(indent + unit + unit, 'throw error');
    this.#out.line(indent, '}');
  }

  /** `const fileBlock = enter(opening(path));` */
  #enter(
    site: Site,
    index: number,
    variable: string,
    scope: ts.Node,
    comments: readonly Comment[],
    indent: string,
  ): void {
    const { names, style, calls } = this.plan;
    const { async, items } = site.block;
    const item = items[index]!;
    const out = this.#out;
    const call = async ? `await ${calls.get('enterAsync')!}` : calls.get('enter')!;
    const declare = (name: string): void =>
      out.line(indent, `${this.#declared.has(item) ? '' : 'const '}${name} = `);

    this.#comments(comments, indent);
    // As an argument, a literal would get the parameter's type for its `this`.
    const manager = item.ownThis && names.ofItem(site, index, 'Manager', scope);
    declare(manager || variable);
    if (!manager) out.write(`${call}(`);
    this.#moved(item.expression, indent);
    if (manager) {
      out.write(style.semicolon);
      declare(variable);
      out.write(`${call}(${manager}`);
    }
    out.write(`)${style.semicolon}`);
  }

  /** `const file = fileBlock.value;` */
  #bind({ target }: Item, variable: string, indent: string): void {
    if (!target) return;
    const { source, style } = this.plan;
    const isWrapped = !target.declares && source[target.start] === '{';
    this.#out.line(indent, target.declares ? 'const ' : isWrapped ? '(' : '');
    this.#moved(target, indent);
    // Before a brace, TypeScript would take the parentheses for those of an arrow function.
    this.#out.write(` = ${variable}.value${isWrapped ? ');' : style.semicolon}`);
  }

  /** @param toComplete The variables of the yielding bodies that end where this one does. */
  #body(site: Site, start: number, indent: string, toComplete: readonly string[]): void {
    const { source, tree, style } = this.plan;
    const { block, statements } = site;
    const out = this.#out;
    let end = block.form === 'statement' ? site.end : block.body.end;
    while (start < end && /\s/.test(source[start]!)) start++;
    while (start < end && /\s/.test(source[end - 1]!)) end--;

    // Whether the code after a block can be reached depends on types, so its own body and catch tell.
    const last = this.#sites.get(statements.at(-1)!);
    const passesOn = last && !this.#surelyEnds(last);
    if (passesOn) this.#completes.set(last, toComplete);

    const inner = block.shadowsTarget ? indent + style.unit : indent;
    if (block.shadowsTarget) out.line(indent, '{');
    if (start < end && source.slice(start, end) !== ';') {
      const first = skipTrivia(source, start);
      const anchor = first < end && tree.beginsLine(first) ? first : start;
      const isBesideOpener = block.form !== 'statement' && !tree.beginsLine(anchor);
      const from = tree.lines.indentAt(anchor) + (isBesideOpener ? style.unit : '');
      // Without a semicolon, this would continue the line that binds the target.
      const continues = !style.semicolon && /[([`+\-/<]/.test(first < end ? source[first]! : '');
      out.line(inner);
      out.copy(start, continues ? first : start, { from, to: inner });
      if (continues) out.write(';');
      this.#code(continues ? first : start, end, { from, to: inner });
    }
    if (block.shadowsTarget) out.line(indent, '}');
    if (!passesOn && statements.every(reachesEnd)) this.#complete(toComplete, indent);
  }

  #surelyEnds({ statements }: Site): boolean {
    const last = this.#sites.get(statements.at(-1)!);
    return statements.every(reachesEnd) && (!last || this.#surelyEnds(last));
  }
}
