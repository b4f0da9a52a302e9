// The mistakes with a block that compile. Only a checker can find them, and any version's will do.
import type { Expansion } from '../expansion/Expansion';
import { exitLookUps } from '../expansion/template';
import type { Problem, Returned, Span } from '../syntax/block';
import { skipTrivia } from '../syntax/comments';
import type { Edit } from '../mapping/edits';
import { FileMap } from '../mapping/FileMap';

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

/** The checker behind a language server answers later. */
type Answer<T> = T | Promise<T>;

interface Type {
  /** The members of a union. TypeScript 5.9 and 6 have the field, and 7 the method. */
  readonly types?: readonly Type[];
  getTypes?(): Answer<readonly Type[] | undefined>;
  isTypeParameter(): boolean;
}

/** What the checkers of TypeScript 5.9, 6 and 7 have in common. */
export interface Checker {
  getTypeAtLocation(node: Node): Answer<Type>;
  getBaseConstraintOfType(type: Type): Answer<Type | undefined>;
  getPropertyOfType(type: Type, name: string): Answer<object | undefined>;
  getTypeOfSymbol(symbol: object): Answer<Type>;
  getSignaturesOfType(type: Type, kind: number): Answer<readonly object[]>;
  getParameterType(signature: object, index: number): Answer<Type>;
  getNullType(): Answer<Type>;
  isTypeAssignableTo(source: Type, target: Type): Answer<boolean>;
}

/** Yields each answer of the checker, and is handed its value. */
type Inquiry<T> = Generator<unknown, T>;

function* ask<T>(answer: Answer<T>): Inquiry<T> {
  return (yield answer) as T;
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

function* mayBeThenable(declared: Type, checker: Checker): Inquiry<boolean> {
  const type = (yield* ask(checker.getBaseConstraintOfType(declared))) ?? declared;
  for (const member of (yield* ask(type.getTypes ? type.getTypes() : type.types)) ?? [type]) {
    const then = yield* ask(checker.getPropertyOfType(member, 'then'));
    const method = then && (yield* ask(checker.getTypeOfSymbol(then)));
    if (method && (yield* ask(checker.getSignaturesOfType(method, CALL_SIGNATURE))).length > 0)
      return true;
  }
  return false;
}

function* takesNulls(signature: object, checker: Checker): Inquiry<boolean> {
  const nothing = yield* ask(checker.getNullType());
  for (const index of [0, 1, 2]) {
    const type = yield* ask(checker.getParameterType(signature, index));
    // A type parameter without a constraint takes anything.
    const bound = type.isTypeParameter() ? yield* ask(checker.getBaseConstraintOfType(type)) : type;
    if (bound && !(yield* ask(checker.isTypeAssignableTo(nothing, bound)))) return false;
  }
  return true;
}

function* refusesNulls(exit: Type, checker: Checker): Inquiry<boolean> {
  const signatures = yield* ask(checker.getSignaturesOfType(exit, CALL_SIGNATURE));
  for (const signature of signatures) if (yield* takesNulls(signature, checker)) return false;
  return signatures.length > 0;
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

/** Whether the compiler that the expansion is for takes the file to say `@ts-nocheck`. */
export function isUnchecked({ syntax: { unchecked }, options }: Expansion): boolean {
  return options.isNative ? unchecked.native : unchecked.classic;
}

const GETS_NULL =
  "This manager's exit method gets null for all three arguments when the block does not throw, and its parameters do not allow that. Add '| null' to their types.";

/** Many blocks share a type, and each question to TypeScript 7 is a round trip. */
const verdicts = new WeakMap<Type, Map<object, boolean>>();

function* inquire(expansion: Expansion, file: Node, checker: Checker): Inquiry<Warning[]> {
  const { syntax, code } = expansion;
  if (syntax.problems.length + syntax.errors.length > 0) return [];
  const map = new FileMap(expansion);
  const suspects = [
    ...syntax.returns.map((value) => ({
      span: map.rangeToCode(value),
      test: mayBeThenable,
      warning: unawaited(value),
    })),
    ...exitLookUps(expansion).map(({ method, manager: { start, end } }) => ({
      span: method,
      test: refusesNulls,
      warning: { code: EXIT_GETS_NULL, message: GETS_NULL, start, end },
    })),
  ];

  const warnings: Warning[] = [];
  for (const { span, test, warning } of suspects) {
    const node = span && !isMeant(expansion, warning) && nodeAt(file, span, code);
    const type = node && (yield* ask(checker.getTypeAtLocation(node)));
    if (!type) continue;
    const known = verdicts.get(type) ?? new Map<object, boolean>();
    verdicts.set(type, known.set(test, known.get(test) ?? (yield* test(type, checker))));
    if (known.get(test)) warnings.push(warning);
  }
  return warnings.sort((a, b) => a.start - b.start);
}

/** @param file The tree of the expansion, in one of the dialects for checkers. */
export function findWarnings(expansion: Expansion, file: Node, checker: Checker): Warning[] {
  const inquiry = inquire(expansion, file, checker);
  let step = inquiry.next();
  while (!step.done) step = inquiry.next(step.value);
  return step.value;
}

export async function findWarningsAsync(
  ...subject: Parameters<typeof findWarnings>
): Promise<Warning[]> {
  const inquiry = inquire(...subject);
  let step = inquiry.next();
  while (!step.done) step = inquiry.next(await step.value);
  return step.value;
}
