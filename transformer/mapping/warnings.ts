// The mistakes with a block that compile. Only a checker can find them, and any version's will do.
import type { Expansion } from '../expansion/Expansion';
import { exitLookUps } from '../expansion/template';
import type { Problem, Returned, Span } from '../syntax/block';
import { skipTrivia } from '../syntax/comments';
import type { Edit } from './edits';
import { FileMap } from './FileMap';

export const UNAWAITED_RETURN = 343040;
export const EXIT_GETS_NULL = 343041;

export interface Warning extends Problem {
  /** The mend, where there is a sure one. */
  readonly edits?: readonly Edit[];
}

export const ADD_AWAIT = "Add 'await'";

/** A node of the expansion's syntax tree. */
export interface Node {
  readonly pos: number;
  readonly end: number;
  forEachChild(visit: (child: Node) => Node | undefined): Node | undefined;
}

interface Type {
  /** The members of a union. TypeScript 5.9 and 6 have the field, and 7 the method. */
  readonly types?: readonly Type[];
  getTypes?(): readonly Type[] | undefined;
  isTypeParameter(): boolean;
}

/** What the checkers of TypeScript 5.9, 6 and 7 have in common. */
export interface Checker {
  getTypeAtLocation(node: Node): Type;
  getBaseConstraintOfType(type: Type): Type | undefined;
  getPropertyOfType(type: Type, name: string): object | undefined;
  getTypeOfSymbol(symbol: object): Type;
  getSignaturesOfType(type: Type, kind: number): readonly object[];
  getParameterType(signature: object, index: number): Type;
  getNullType(): Type;
  isTypeAssignableTo(source: Type, target: Type): boolean;
}

const CALL_SIGNATURE = 0;

/** The outermost node that is exactly `span` of `code`. */
function nodeAt(parent: Node, span: Span, code: string): Node | undefined {
  return parent.forEachChild((node) => {
    if (node.pos > span.start || node.end < span.end) return undefined;
    return node.end === span.end && skipTrivia(code, node.pos) === span.start
      ? node
      : nodeAt(node, span, code);
  });
}

function mayBeThenable(declared: Type, checker: Checker): boolean {
  const type = checker.getBaseConstraintOfType(declared) ?? declared;
  return ((type.getTypes ? type.getTypes() : type.types) ?? [type]).some((member) => {
    const then = checker.getPropertyOfType(member, 'then');
    return (
      then && checker.getSignaturesOfType(checker.getTypeOfSymbol(then), CALL_SIGNATURE).length > 0
    );
  });
}

function refusesNulls(exit: Type, checker: Checker): boolean {
  const takesNull = (signature: object, index: number): boolean => {
    const type = checker.getParameterType(signature, index);
    // A type parameter without a constraint takes anything.
    const constraint = type.isTypeParameter() ? checker.getBaseConstraintOfType(type) : type;
    return !constraint || checker.isTypeAssignableTo(checker.getNullType(), constraint);
  };
  const signatures = checker.getSignaturesOfType(exit, CALL_SIGNATURE);
  return (
    signatures.length > 0 &&
    !signatures.some((signature) => [0, 1, 2].every((index) => takesNull(signature, index)))
  );
}

function unawaited({ start, end, canAwait, needsParentheses }: Returned): Warning {
  const mend = canAwait
    ? "Write 'return await'"
    : "Make the function async and write 'return await'";
  const message = `The with-block ends before this promise settles. ${mend}, or add '// ts-with-ignore' if that is meant.`;
  const edits = needsParentheses
    ? [
        { start, end: start, text: 'await (' },
        { start: end, end, text: ')' },
      ]
    : [{ start, end: start, text: 'await ' }];
  return { code: UNAWAITED_RETURN, message, start, end, ...(canAwait && { edits }) };
}

/** Whether a comment on the line of `start`, or alone on the one before, says that it is meant. */
function isMeant({ sourceLines: lines }: Expansion, { start }: Span): boolean {
  const line = lines.lineOf(start);
  const textOf = (index: number): string =>
    index < 0 ? '' : lines.text.slice(lines.starts[index], lines.starts[index + 1]);
  return (
    /\/[/*]\s*ts-with-ignore\b/.test(textOf(line)) ||
    /^\s*\/[/*]\s*ts-with-ignore\b/.test(textOf(line - 1))
  );
}

/** @param file The tree of the expansion, in one of the dialects for checkers. */
export function findWarnings(expansion: Expansion, file: Node, checker: Checker): Warning[] {
  const { syntax, code } = expansion;
  if (syntax.problems.length + syntax.errors.length > 0) return [];
  const map = new FileMap(expansion);
  const holds = (span: Span | undefined, test: typeof mayBeThenable): boolean => {
    const node = span && nodeAt(file, span, code);
    return !!node && test(checker.getTypeAtLocation(node), checker);
  };

  const returns = syntax.returns.filter((value) => holds(map.rangeToCode(value), mayBeThenable));
  const exits = exitLookUps(expansion).filter(({ method }) => holds(method, refusesNulls));
  const message =
    "This manager's exit method gets null for all three arguments when the block does not throw, and its parameters do not allow that. Add '| null' to their types.";
  const warnings = [
    ...returns.map(unawaited),
    ...exits.map(({ manager: { start, end } }) => ({ code: EXIT_GETS_NULL, message, start, end })),
  ];
  return warnings
    .filter((warning) => !isMeant(expansion, warning))
    .sort((a, b) => a.start - b.start);
}
