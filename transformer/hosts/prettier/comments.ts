// Decides which node owns a comment that stands among a block's own tokens.
import type { util as Util } from 'prettier';
import { headEnds, type BlockNode, type Node } from './tree';

export type Placement = 'ownLine' | 'endOfLine' | 'remaining';

export interface CommentContext {
  readonly comment: Node;
  readonly enclosingNode?: Node;
}

/** Gives `false` to leave the comment to the nearest node. */
export function attachComment(
  util: typeof Util,
  comment: Node,
  owner: Node,
  placement: Placement,
): boolean {
  const isInline = placement === 'remaining';
  if (owner.role === 'head' || (owner.role === 'item' && isInline)) return false;
  if (owner.role === 'item') {
    util.addLeadingComment(owner, comment);
    return true;
  }

  const { object: head, body, form } = owner as BlockNode;
  const [start] = comment.range;
  if (start < head.range[0]) {
    util.addLeadingComment(head.expressions[0], comment);
  } else if (start < headEnds.get(owner)! || body.type === 'EmptyStatement') {
    util.addTrailingComment(head.expressions.at(-1), comment);
  } else if (form === 'statement' || isInline) {
    util.addLeadingComment(body, comment);
  } else {
    const first = (body.body as Node[]).find(({ type }) => type !== 'EmptyStatement');
    if (first) util.addLeadingComment(first, comment);
    else util.addDanglingComment(body, comment, undefined);
  }
  return true;
}
