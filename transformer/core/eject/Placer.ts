import type ts from 'typescript';
import { skipTrivia } from '../syntax/comments';
import { SyntaxKind } from '../syntax/parser';
import { commentsIn } from './comments';
import type { EjectedText, Shift } from './EjectedText';
import type { Site } from './Site';
import type { ParsedText } from './ParsedText';

/** One statement of the user's, and the several that take its place. */
export interface Replacement {
  readonly node: ts.Node;
  /** Where the text that is replaced ends. */
  readonly end: number;
  write(indent: string): void;
}

const LISTS = new Set([SyntaxKind.SourceFile, SyntaxKind.Block, SyntaxKind.ModuleBlock]);

/** Whether a variable can be declared beside `node`. In a `case`, the other cases would see it. */
export function isInList({ parent }: ts.Node): boolean {
  return LISTS.has(parent.kind);
}

/** Makes room for a replacement: lines of its own, and braces where only one statement may stand. */
export class Placer {
  constructor(
    private readonly out: EjectedText,
    private readonly tree: ParsedText,
    private readonly sites: ReadonlyMap<ts.Node, Site>,
    private readonly unit: string,
  ) {}

  /** Writes the source from `from` on, and then the replacement. Returns where the source goes on. */
  place(replacement: Replacement, from: number, shift: Shift): number {
    const { node } = replacement;
    return isInList(node) || this.sites.has(node.parent)
      ? this.#amongStatements(replacement, from, shift)
      : this.#inBraces(replacement, from, shift);
  }

  #amongStatements({ node, end, write }: Replacement, from: number, shift: Shift): number {
    const { out, tree, sites, unit } = this;
    const { parent } = node;
    const start = tree.startOf(node);
    out.copy(from, start, shift);
    // The delimiters of a block's body are not copied.
    const hasBraces =
      parent.kind !== SyntaxKind.SourceFile && !sites.has(parent) && !sites.has(parent.parent);
    const indent =
      out.indent + (hasBraces && tree.sharesLine(tree.startOf(parent), start) ? unit : '');
    write(indent);

    // A semicolon after a block is an empty statement.
    if (tree.text[end] === ';' && end < parent.end) end++;
    const next = skipTrivia(tree.text, end);
    const isLast = next >= parent.end - Number(parent.kind !== SyntaxKind.SourceFile);
    if (!tree.sharesLine(end, next) || (isLast && !hasBraces)) return end;
    out.line(isLast ? indent.slice(0, -unit.length) : indent);
    return end + /^[ \t]*/.exec(tree.text.slice(end, next))![0].length;
  }

  #inBraces({ node, end, write }: Replacement, from: number, shift: Shift): number {
    const { out, tree, unit } = this;
    const { statements = [node], elseStatement } = node.parent as Partial<
      Pick<ts.CaseClause, 'statements'> & Pick<ts.IfStatement, 'elseStatement'>
    >;
    // The comments above it go inside the braces, because some are about the next line.
    const start = tree.startOf(node);
    const comments = commentsIn(tree.text, { start: node.pos, end: start });
    const above = comments.find((one) => tree.beginsLine(one.start))?.start ?? start;
    if (statements.length === 1) {
      out.copy(from, node.pos, shift);
      out.write(' {');
      out.copy(node.pos, node.pos + tree.text.slice(node.pos, above).trimEnd().length, shift);
    } else {
      out.copy(from, above, shift);
      out.write(this.sites.get(node)?.block.needsSemicolon ? ';{' : '{');
    }
    const { indent } = out;
    for (const comment of comments.filter((one) => one.start >= above)) {
      out.line(indent + unit);
      out.comment(comment);
    }
    write(indent + unit);
    out.line(indent, '}');

    const gap = elseStatement && /^\s+(?=else)/.exec(tree.text.slice(end, elseStatement.pos));
    if (gap) out.write(' ');
    return end + (gap?.[0].length ?? 0);
  }
}
