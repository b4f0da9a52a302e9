// The quick fixes for the errors about blocks whose messages name a sure fix.
import type ts from 'typescript';
import type { Expansion } from '../expansion/Expansion';
import { FAULTS } from '../expansion/faults';
import type { Edit } from '../mapping/edits';
import { NOT_A_MANAGER } from '../mapping/messages';
import type { Block, Problem, Span } from '../syntax/block';
import { syntaxTree } from '../syntax/nodes';
import { isFunctionLike, SyntaxKind } from '../syntax/parser';
import { MESSAGES } from '../syntax/problems';
import { fix, insert, type Fix } from './Fix';
import { importing } from './importing';
import { treeOf, type ExpansionTree } from './treeOf';

const [OUTSIDE_ASYNC] = MESSAGES.asyncOutsideAsync;
const [AWAIT_WITH] = MESSAGES.awaitWith;

export const FIXABLE_ERRORS: readonly number[] = [OUTSIDE_ASYNC, AWAIT_WITH, NOT_A_MANAGER];

/** The nodes that hold the start of an expression, from the inside out. */
function nodesRound({ file, map }: ExpansionTree, expression: Span): ts.Node[] {
  const start = map.rangeToCode(expression)?.start ?? 0;
  return syntaxTree.pathTo(file, start, start + 1).reverse();
}

function makeAsync(
  { spanOf, textOf }: ExpansionTree,
  fn: ts.FunctionLikeDeclaration,
): Edit[] | undefined {
  const modifiers: readonly ts.Node[] = fn.modifiers ?? [];
  if (modifiers.some(({ kind }) => kind === SyntaxKind.AsyncKeyword)) return [];
  const { Constructor, GetAccessor, SetAccessor } = SyntaxKind;
  // An async generator would be another kind of thing to everything that reads it.
  if (fn.asteriskToken || [Constructor, GetAccessor, SetAccessor].includes(fn.kind))
    return undefined;
  const afterModifiers = { pos: modifiers.at(-1)?.end ?? fn.pos, end: fn.end } as ts.Node;
  const edits = [insert(spanOf(afterModifiers).start, 'async ')];
  if (!fn.type || /^Promise\b/.test(textOf(fn.type))) return edits;
  if (fn.type.kind === SyntaxKind.TypePredicate) return undefined;
  const { start, end } = spanOf(fn.type);
  return [...edits, insert(start, 'Promise<'), insert(end, '>')];
}

/** The edits after which a block may await, which may be none. Nothing, if there is no way. */
function allowAwait(tree: ExpansionTree, { items }: Block): Edit[] | undefined {
  const { expression } = items[0]!;
  const { ClassStaticBlockDeclaration, ModuleBlock } = SyntaxKind;
  const scope = nodesRound(tree, expression).find(
    (node) =>
      (isFunctionLike(node) && tree.spanOf(node).start < expression.start) ||
      node.kind === ClassStaticBlockDeclaration ||
      node.kind === ModuleBlock,
  );
  if (!scope) return [];
  return isFunctionLike(scope) ? makeAsync(tree, scope as ts.FunctionLikeDeclaration) : undefined;
}

/** A fix that awaits, together with making its function async. */
function awaiting(
  tree: ExpansionTree,
  block: Block,
  title: string,
  edits: Edit[],
): Fix | undefined {
  const needed = allowAwait(tree, block);
  if (!needed) return undefined;
  return fix(needed.length > 0 ? `${title}, and make the function async` : title, [
    ...needed,
    ...edits,
  ]);
}

/** The kinds of expression that need no parentheses as an operand. */
const TIGHT = [
  SyntaxKind.Identifier,
  SyntaxKind.PropertyAccessExpression,
  SyntaxKind.ElementAccessExpression,
  SyntaxKind.ParenthesizedExpression,
  SyntaxKind.CallExpression,
];

function fixManager(
  expansion: Expansion,
  block: Block,
  span: Span,
  message: string,
): Fix | undefined {
  const tree = treeOf(expansion);
  const { start, end } = span;
  const node = nodesRound(tree, span).find((one) => tree.spanOf(one).end === end)!;
  const wrap = (before: string, after: string, isTight = TIGHT.includes(node.kind)): Edit[] =>
    [
      insert(start, before + (isTight ? '' : '(')),
      insert(end, (isTight ? '' : ')') + after),
    ].filter(({ text }) => text);

  if (message.includes(FAULTS.asyncOnly))
    return awaiting(tree, block, "Use 'async with'", [insert(block.start, 'async ')]);
  if (message.includes(FAULTS.promise))
    return awaiting(tree, block, "Add 'await'", wrap('await ', ''));
  if (message.includes(FAULTS.factory)) return fix('Call it', wrap('', '()'));
  if (message.includes(FAULTS.class)) {
    const isName = /^[\w$.]+$/.test(tree.textOf(node));
    return fix("Make one with 'new'", wrap('new ', '()', isName));
  }
  const imported = message.includes(FAULTS.missing)
    ? importing(expansion, 'nullcontext')
    : undefined;
  return (
    imported &&
    fix("Add '?? nullcontext()'", [...imported.edits, ...wrap('', ` ?? ${imported.name}()`)])
  );
}

/** @param error As it is shown, with its place in the user's text. */
export function fixForError(
  expansion: Expansion,
  { code, message, start, end }: Problem,
): Fix | undefined {
  const { blocks } = expansion.syntax;
  if (code === NOT_A_MANAGER) {
    for (const block of blocks) {
      const item = block.items.find(
        ({ expression }) => expression.start === start && expression.end === end,
      );
      if (item) return fixManager(expansion, block, item.expression, message);
    }
  }
  const block = blocks.find((one) => one.start === start);
  if (block && code === AWAIT_WITH) {
    const edit = { start, end: start + 'await'.length, text: 'async' };
    return awaiting(treeOf(expansion), block, "Write 'async with'", [edit]);
  }
  const edits = block && code === OUTSIDE_ASYNC ? allowAwait(treeOf(expansion), block) : undefined;
  return edits && fix('Make the function async', edits);
}
