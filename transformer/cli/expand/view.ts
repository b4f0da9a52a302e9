// The part of an expansion that is asked for, as it is to be printed.
import type { Expansion } from '../../core/expansion/Expansion';
import type { Block } from '../../core/syntax/block';
import { UserError } from '../../core/UserError';
import { unifiedDiff } from '../diff';
import { highlight } from './highlight';

export interface Look {
  readonly diff: boolean;
  /** Whether the helpers are shown. */
  readonly whole: boolean;
  readonly color: boolean;
  /** Shows only the block there. */
  readonly line: number | undefined;
}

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

export function view(expansion: Expansion, { diff, whole, color, line }: Look): string {
  const { fileName, source, code, positions, helpersStart, sourceLines, codeLines } = expansion;
  const block = line === undefined ? undefined : blockAt(expansion, line);
  const [start, end] = block
    ? [positions.toExpanded(block.start)!, positions.toExpanded(block.end)!]
    : [0, whole ? code.length : helpersStart];

  if (diff) {
    // With one block expanded in its place, the line numbers are the file's.
    const expanded = code.slice(start, end);
    const extra = codeLines.indentAt(start).slice(sourceLines.indentAt(block?.start ?? 0).length);
    const after = block
      ? source.slice(0, block.start) +
        expanded.replaceAll(`\n${extra}`, '\n') +
        source.slice(block.end)
      : expanded;
    return unifiedDiff(fileName, ['source', source], ['expanded', after], color);
  }
  const show = (start: number, end: number): string =>
    color ? highlight(expansion, { start, end }) : code.slice(start, end);
  const text = block
    ? show(start, end).replaceAll(`\n${codeLines.indentAt(start)}`, '\n')
    : show(start, end);
  if (block && whole) return `${text}\n${show(helpersStart, code.length)}`;
  return whole || text.endsWith('\n') ? text : `${text}\n`;
}
