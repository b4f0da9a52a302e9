// Finds the statements that jump out of a block, and whether the block yields.
import type ts from 'typescript';
import type { Span } from './block';
import { skipTrivia } from './comments';
import { SyntaxKind } from './parser';
import { state, type Jump } from './state';

const { BreakStatement, ContinueStatement, ReturnStatement } = SyntaxKind;

function isTargetOf(node: ts.Statement, { kind, label }: Jump): boolean {
  if (kind === ReturnStatement) return false;
  switch (node.kind) {
    case SyntaxKind.LabeledStatement:
      return label === (node as ts.LabeledStatement).label.escapedText;
    case SyntaxKind.SwitchStatement:
      return !label && kind === BreakStatement;
    case SyntaxKind.DoStatement:
    case SyntaxKind.WhileStatement:
    case SyntaxKind.ForStatement:
    case SyntaxKind.ForInStatement:
    case SyntaxKind.ForOfStatement:
      return !label;
    default:
      return false;
  }
}

/** A statement inside a block of an async generator, once it has been read */
export function noteStatement(node: ts.Statement): void {
  const { kind, pos, end } = node;
  if (kind === BreakStatement || kind === ContinueStatement || kind === ReturnStatement) {
    const label = (node as ts.BreakStatement).label?.escapedText as string | undefined;
    state.jumps.push({ start: skipTrivia(state.text, pos), end, kind, label });
  } else {
    state.jumps = state.jumps.filter((jump) => jump.start < pos || !isTargetOf(node, jump));
  }
}

/** For a block that begins at `start` and has just been read: the jumps out of it, if it yields. */
export function jumpsIfYielding(start: number): Span[] | undefined {
  return state.lastYield < start ? undefined : state.jumps.filter((jump) => jump.start > start);
}
