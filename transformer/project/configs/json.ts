// Edits of JSON with comments that leave the rest of the text exactly as it was typed.
import { parseTree, printParseErrorCode, type Node, type ParseError } from 'jsonc-parser';
import { withoutComments } from '../../core/syntax/comments';
import { Lines } from '../../core/syntax/Lines';
import { UserError } from '../../core/UserError';

export function parseObject(text: string, path: string): Node {
  const errors: ParseError[] = [];
  const root = parseTree(text, errors, { allowTrailingComma: true });
  const [error] = errors;
  if (root?.type === 'object' && !error) return root;
  const { line, column } = new Lines(text).locationOf(error?.offset ?? 0);
  const reason = error
    ? printParseErrorCode(error.error).replace(/\B[A-Z]/g, (c) => ` ${c.toLowerCase()}`)
    : 'An object is expected';
  throw new UserError(`${path}(${line + 1},${column + 1}): ${reason}.`);
}

/** The last of two properties with one name is the one that counts. */
export function property(object: Node | undefined, name: string): Node | undefined {
  return object?.children?.findLast((child) => child.children?.[0]?.value === name)?.children?.[1];
}

export function replace(text: string, { offset, length }: Node, value: string): string {
  return text.slice(0, offset) + value + text.slice(offset + length);
}

/** Adds `member` at the end of an object or array, on a line of its own if the others are. */
export function append(text: string, container: Node, member: string): string {
  const lines = new Lines(text);
  const last = container.children!.at(-1);
  const close = container.offset + container.length - 1;
  const end = last ? last.offset + last.length : container.offset + 1;
  const tail = text.slice(end, close);
  const hasComma = withoutComments(tail).includes(',');
  const comma = last && !hasComma ? ',' : '';
  const kept = tail.trimEnd();

  let separator = last ? ' ' : '';
  if (/\n/.test(tail)) {
    const unit = /^[ \t]+(?=")/m.exec(text)?.[0] ?? '  ';
    const ownLine = last && lines.lineOf(last.offset) > lines.lineOf(container.offset);
    const indent = ownLine ? lines.indentAt(last.offset) : lines.indentAt(container.offset) + unit;
    separator = (tail.includes('\r\n') ? '\r\n' : '\n') + indent;
  }
  const added = separator + member + (hasComma ? ',' : '');
  return text.slice(0, end) + comma + kept + added + text.slice(end + kept.length);
}
