// The part of an expansion that is asked for, as it is to be printed.
import type { Expansion } from '../../core/expansion/Expansion';
import type { Block, Span } from '../../core/syntax/block';
import { UserError } from '../../core/UserError';
import { unifiedDiff } from '../diff';
import { bold, highlight } from './highlight';

export interface Look {
  readonly diff: boolean;
  /** Whether the helpers are shown. */
  readonly whole: boolean;
  /** Whether a long file is shown with the code between its blocks. */
  readonly full: boolean;
  readonly color: boolean;
  /** Shows only the block there. */
  readonly line: number | undefined;
}

/** A file of more lines than this fills a screen before its blocks are written out. */
const LONG = 40;

/** The block that begins on `line`, counted from 1, or else the innermost one that holds it. */
function blockAt({ fileName, syntax, sourceLines }: Expansion, line: number): Block {
  const lineOf = (offset: number): number => sourceLines.lineOf(offset) + 1;
  const block =
    syntax.blocks.find(({ start }) => lineOf(start) === line) ??
    syntax.blocks.findLast(({ start, end }) => lineOf(start) <= line && line <= lineOf(end - 1));
  if (block) return block;
  const lines = [...new Set(syntax.blocks.map(({ start }) => lineOf(start)))];
  throw new UserError(
    `${fileName} has no with-block at line ${line}. Its blocks begin at ${lines.join(', ')}.`,
  );
}

function spanOf({ positions }: Expansion, block: Block): Span {
  return { start: positions.toExpanded(block.start)!, end: positions.toExpanded(block.end)! };
}

function show(expansion: Expansion, span: Span, color: boolean): string {
  return color ? highlight(expansion, span) : expansion.code.slice(span.start, span.end);
}

/** What one block becomes, moved to the left margin. */
function showBlock(expansion: Expansion, block: Block, color: boolean): string {
  const span = spanOf(expansion, block);
  const indent = expansion.codeLines.indentAt(span.start);
  return `${show(expansion, span, color).replaceAll(`\n${indent}`, '\n')}\n`;
}

/** Each block under a heading. One inside another is shown as a part of that. */
function showBlocks(expansion: Expansion, color: boolean): string {
  const { fileName, source, syntax, sourceLines } = expansion;
  const sections: string[] = [];
  let shownUpTo = 0;
  for (const block of syntax.blocks) {
    if (block.start < shownUpTo) continue;
    shownUpTo = block.end;
    const [head] = source.slice(block.start, block.body.start).split(/[\r\n\u2028\u2029]/);
    const heading = `// ${fileName}:${sourceLines.lineOf(block.start) + 1}  ${head!.trimEnd()}`;
    sections.push(`${color ? bold(heading) : heading}\n${showBlock(expansion, block, color)}`);
  }
  return sections.join('\n');
}

/** The user's text with one block expanded in its place, so that the line numbers are the file's. */
function withBlockExpanded(expansion: Expansion, block: Block): string {
  const { source, code, sourceLines, codeLines } = expansion;
  const { start, end } = spanOf(expansion, block);
  const extra = codeLines.indentAt(start).slice(sourceLines.indentAt(block.start).length);
  const expanded = code.slice(start, end).replaceAll(`\n${extra}`, '\n');
  return source.slice(0, block.start) + expanded + source.slice(block.end);
}

/** Whether only the blocks of that file are shown. */
export function isAbridged({ source, sourceLines }: Expansion, look: Look): boolean {
  const isLong = sourceLines.lineOf(source.trimEnd().length) >= LONG;
  return isLong && !look.diff && !look.whole && !look.full && look.line === undefined;
}

export function view(expansion: Expansion, look: Look): string {
  const { fileName, source, code, helpersStart } = expansion;
  const { diff, whole, color, line } = look;
  const block = line === undefined ? undefined : blockAt(expansion, line);
  const end = whole ? code.length : helpersStart;
  if (diff) {
    const after = block ? withBlockExpanded(expansion, block) : code.slice(0, end);
    return unifiedDiff(fileName, ['source', source], ['expanded', after], color);
  }
  if (block)
    return (
      showBlock(expansion, block, color) + show(expansion, { start: helpersStart, end }, color)
    );
  if (isAbridged(expansion, look)) return showBlocks(expansion, color);
  const text = show(expansion, { start: 0, end }, color);
  return whole || text.endsWith('\n') ? text : `${text}\n`;
}
