// What a formatter gets: `with (a as x) < … >` becomes `$0___: for (;;) { … }`. A formatter lays that out as
// it would a `with`, but can neither change nor break its head. So the stand-in is formatted exactly if the
// file is, and each head comes back as it was typed.
import { applyEdits, expandAlike, type Edit } from '../../core/mapping/edits';
import { Expansion } from '../../core/expansion/Expansion';
import { firstChanged } from '../../core/mapping/outline';
import type { Block, Problem, Span, Syntax } from '../../core/syntax/block';
import { findBlocks } from '../../core/syntax/findBlocks';
import { Lines } from '../../core/syntax/Lines';
import { punctuationOf } from '../../core/syntax/punctuation';
import { Declined, type StandIn } from './Mirror';

const LOOP = ': for (;;)';

const faultOf = (syntax: Syntax): Problem | undefined => syntax.problems[0] ?? syntax.errors[0];

/** A text that the tool refuses at the place of the fault, and that says why in an excerpt. */
function refused(source: string, { start, code, message }: Problem): StandIn {
  const { line, column } = new Lines(source).locationOf(start);
  return {
    text: `${'\n'.repeat(line)}${' '.repeat(column)}) // TS${code}: ${message}\n`,
    restore(): never {
      throw new Declined(`was not formatted: ${message}`);
    },
  };
}

/** Comments before an opener belong to the head, since a formatter would move them. */
function headOf(source: string, block: Block): Span {
  const { end } = punctuationOf(source, block).find(({ role }) => role === 'close')!;
  const opener = block.body.start - 1;
  const hasComments = block.form !== 'statement' && source.slice(end, opener).trim() !== '';
  return { start: block.start, end: hasComments ? opener : end };
}

/** How the labels begin. Nothing of the user's looks like one. */
function markFor(source: string): string {
  let mark = '$';
  for (const [, taken] of source.matchAll(/(\$+)\d+_*\s*:/g))
    if (taken!.length >= mark.length) mark = `${taken}$`;
  return mark;
}

/** A block inside a head is part of that head. */
function outsideHeads(blocks: readonly Block[]): Block[] {
  const outside: Block[] = [];
  for (const block of blocks)
    if (block.start >= (outside.at(-1)?.body.start ?? 0)) outside.push(block);
  return outside;
}

function delimiters({ body }: Block, opener: string, closer: string): Edit[] {
  return [
    { start: body.start - 1, end: body.start, text: opener },
    { start: body.end, end: body.end + 1, text: closer },
  ];
}

/** The text of a head, whose later lines move as its first one has. */
function moved(head: Span, lines: Lines, syntax: Syntax, indent: string, newline: string): string {
  const old = lines.indentAt(head.start);
  const text = lines.text.slice(head.start, head.end);
  return text.replace(/\r?\n([ \t]*)/g, (found, own: string, offset: number) => {
    const at = head.start + offset;
    const isLiteral = syntax.literals.some(({ start, end }) => start <= at && at < end);
    const isBlank = /[\r\n]/.test(text[offset + found.length] ?? '');
    const stays = isLiteral || isBlank || !own.startsWith(old);
    return newline + (stays ? own : indent + own.slice(old.length));
  });
}

/** Where an angle block ends can depend on layout, so the result must read as it does with braces. */
function withAngles(braced: string, before: Syntax, path: string): string | undefined {
  const expansion = Expansion.of(braced, path, { shape: 'plain' });
  if (expansion?.syntax.blocks.length !== before.blocks.length) return undefined;
  const edits = expansion.syntax.blocks.flatMap((block, index) =>
    before.blocks[index]!.form === 'angle' ? delimiters(block, '<', '>') : [],
  );
  const text = applyEdits(braced, edits);
  const after = findBlocks(text, path);
  const isSame = after && !faultOf(after) && !firstChanged(before.blocks, after.blocks);
  return isSame && expandAlike(braced, text, expansion) ? text : undefined;
}

export function layoutOf(source: string, path: string): StandIn {
  const syntax = findBlocks(source, path);
  if (!syntax) return { text: source, restore: (edited) => edited };
  const fault = faultOf(syntax);
  if (fault) return refused(source, fault);

  const mark = markFor(source);
  const lines = new Lines(source);
  const blocks = outsideHeads(syntax.blocks);
  const heads = blocks.map((block) => headOf(source, block));
  const edits = blocks.flatMap((block, index) => {
    const { start, end } = heads[index]!;
    // A statement shares the head's last line, so the width of that decides where it breaks.
    const lastLine = source.slice(start, end).split('\n').at(-1)!.trimStart();
    const width = block.form === 'statement' ? lastLine.length - LOOP.length : 0;
    const gap = source[end - 1] === ')' ? '' : ' ';
    const label = { start, end, text: `${mark}${index}`.padEnd(width, '_') + LOOP + gap };
    return block.form === 'angle' ? [label, ...delimiters(block, '{', '}')] : label;
  });

  function restore(edited: string): string {
    const editedLines = new Lines(edited);
    const newline = /\r?\n/.exec(edited)?.[0] ?? '\n';
    const found: number[] = [];
    const labels = new RegExp(String.raw`[$]{${mark.length}}(\d+)_*: for \(;;\)( ?)`, 'g');
    const braced = edited.replace(labels, (_, index: string, gap: string, offset: number) => {
      found.push(Number(index));
      const head = moved(heads[+index]!, lines, syntax!, editedLines.indentAt(offset), newline);
      return head.endsWith(')') ? head + gap : head;
    });
    const isWhole = found.join() === [...heads.keys()].join();
    const text = isWhole ? withAngles(braced, syntax!, path) : undefined;
    if (text !== undefined) return text;
    throw new Declined(
      `was not formatted: that would change how a with-block is read. Write its blocks with '{ }'.`,
    );
  }

  return { text: applyEdits(source, edits), restore };
}
