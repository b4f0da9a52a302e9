// A refactoring that moves or reprints code carries the expansions of its blocks along.
import type { Expansion } from '../expansion/Expansion';
import type { Block } from '../syntax/block';
import { Lines } from '../syntax/Lines';
import type { FileMap } from './FileMap';

/** What a printer is free to change. */
export const LAYOUT = /[\s;]+/g;

const NAMED_IMPORT = /^(import {)([^}]*)(} from .*(?:\r?\n)*)/gm;
const NAME_LIST = /^[\w$\s,]+$/;

/** The block as the user wrote it, for a line that is indented by `indent`. */
function written(block: Block, indent: string, { source, sourceLines, syntax }: Expansion): string {
  const text = source.slice(block.start, block.end);
  const hasLongLiteral = syntax.literals.some(
    ({ start, end }) =>
      block.start <= start &&
      end <= block.end &&
      sourceLines.lineOf(start) < sourceLines.lineOf(end),
  );
  const old = sourceLines.indentAt(block.start);
  return hasLongLiteral ? text : text.replace(new RegExp(`\n${old}(?=.)`, 'g'), `\n${indent}`);
}

/** `text` with each block in place of its expansion, where that is whole and unchanged. */
function foldBlocks(text: string, expansion: Expansion): string {
  const { code, positions, syntax } = expansion;
  const squeezed = text.replace(LAYOUT, '');
  const offsets = Array.from(text.matchAll(/[^\s;]/g), ({ index }) => index);
  const lines = new Lines(text);
  let [result, done] = ['', 0];
  for (const block of syntax.blocks) {
    const [from, to] = [positions.toExpanded(block.start), positions.toExpanded(block.end)];
    const expanded =
      from === undefined || to === undefined ? '' : code.slice(from, to).replace(LAYOUT, '');
    const found = expanded ? squeezed.indexOf(expanded) : -1;
    const start = offsets[found];
    // A block inside another has come back with it.
    if (start === undefined || start < done) continue;
    result += text.slice(done, start) + written(block, lines.indentAt(start), expansion);
    done = offsets[found + expanded.length - 1]! + 1;
  }
  return result + text.slice(done);
}

/** A moved block gets helpers of its own, so it imports none from the file that it left. */
function dropHelperImports(text: string, origin: FileMap): string {
  const own = (list: string): string =>
    list
      .split(',')
      .filter((name) => !origin.namesGenerated(name))
      .join(',');
  if (text.includes(',') && NAME_LIST.test(text)) return own(text);
  return text.replace(NAMED_IMPORT, (whole, before: string, list: string, after: string) => {
    if (!origin.namesGenerated(list)) return whole;
    const names = own(list).trim();
    return names && `${before} ${names} ${after}`;
  });
}

/** New text made from the code of `origin`, in the user's terms as far as that can be done. */
export function restoreCarried(text: string, origin: FileMap): string {
  const { expansion } = origin;
  if (!expansion || expansion.problems.length > 0 || !origin.namesGenerated(text)) return text;
  return dropHelperImports(foldBlocks(text, expansion), origin);
}
