// The parentheses that Prettier would drop, but that a block needs.
import type { Doc } from 'prettier';
import type { ItemNode, Node } from './tree';

/** Whether Prettier prints `node` with an `as` outside all brackets. */
function exposesCast(node: unknown): boolean {
  const { type, expression, body, argument, consequent, alternate } = (node ?? {}) as Partial<Node>;
  switch (type) {
    case 'TSAsExpression':
      return true;
    case 'TSSatisfiesExpression':
      return exposesCast(expression);
    case 'ArrowFunctionExpression':
      return exposesCast(body);
    case 'YieldExpression':
      return exposesCast(argument);
    case 'ConditionalExpression':
      return [consequent, alternate].some(
        (branch) => !/^TS(?:As|Satisfies)/.test((branch as Node).type) && exposesCast(branch),
      );
    default:
      return false;
  }
}

/** Without them `(m as Lock)` would bind `Lock`, and a lone `((a, b))` would be two items. */
export function managerNeedsParentheses({ init, id }: ItemNode, isAlone: boolean): boolean {
  return !id && (exposesCast(init) || (isAlone && init.type === 'SequenceExpression'));
}

function firstText(doc: Doc | undefined): string {
  if (doc === undefined || typeof doc === 'string') return doc ?? '';
  if (Array.isArray(doc)) {
    for (const part of doc) {
      const text = firstText(part);
      if (text) return text;
    }
    return '';
  }
  if (doc.type === 'if-break') return firstText(doc.flatContents);
  if (doc.type === 'fill') return firstText(doc.parts);
  return 'contents' in doc ? firstText(doc.contents) : '';
}

/** Without them `with (m) (<div />)` would open an angle block. */
export function statementNeedsParentheses(expression: Doc): boolean {
  return firstText(expression).startsWith('<');
}
