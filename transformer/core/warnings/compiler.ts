// What the public interfaces of TypeScript 5, 6 and 7 have in common.
import type ts from 'typescript';
import type { Expansion } from '../expansion/Expansion';

/** The trees of all three have one shape, but not the same numbers for their kinds and flags. */
export interface Enums {
  readonly SyntaxKind: typeof ts.SyntaxKind;
  readonly SymbolFlags: typeof ts.SymbolFlags;
  readonly TypeFlags: typeof ts.TypeFlags;
}

/** What a host gives the checks. */
export interface CompilerView {
  readonly checker: Checker;
  readonly enums: Enums;
  /** The expansion that a file of the checker's is the tree of, in one of the shapes for checkers. */
  readonly expansionOf: (file: ts.SourceFile) => Expansion | undefined;
}

/** The checker behind a language server answers later. */
type Answer<T> = T | Promise<T>;

export interface Type {
  readonly flags: number;
  /** That of a string or number literal. */
  readonly value?: unknown;
  /** The members of a union. TypeScript 5 and 6 have the field, and 7 the method. */
  readonly types?: readonly Type[];
  getTypes?(): Answer<readonly Type[] | undefined>;
}

/** TypeScript 7 fetches the tree of another file only when asked. */
export interface Handle {
  readonly kind: ts.SyntaxKind;
  readonly path: string;
  resolve(): Answer<ts.Node | undefined>;
}

export interface Member {
  readonly flags: number;
  readonly name: string;
  readonly declarations?: readonly (ts.Node | Handle)[];
}

/** An index signature. TypeScript 5 and 6 have the first field, and 7 the second. */
export type Index = { readonly type: Type } | { readonly valueType: Type };

export interface Checker {
  getTypeAtLocation(node: ts.Node): Answer<Type>;
  /** Only for a checker in another process, which is one that has `getTypeAtPosition`. */
  getTypeAtLocation(nodes: readonly ts.Node[]): Answer<readonly Type[]>;
  readonly getTypeAtPosition?: unknown;
  getSymbolAtLocation(node: ts.Node): Answer<Member | undefined>;
  getAliasedSymbol(symbol: Member): Answer<Member>;
  getBaseConstraintOfType(type: Type): Answer<Type | undefined>;
  getAwaitedType(type: Type): Answer<Type | undefined>;
  getPropertyOfType(type: Type, name: string): Answer<Member | undefined>;
  getPropertiesOfType(type: Type): Answer<readonly Member[]>;
  getIndexInfosOfType(type: Type): Answer<readonly Index[]>;
  getTypeOfSymbol(symbol: Member): Answer<Type>;
  getSignaturesOfType(type: Type, kind: number): Answer<readonly object[]>;
  getParameterType(signature: object, index: number): Answer<Type>;
  getReturnTypeOfSignature(signature: object): Answer<Type>;
  getNullType(): Answer<Type>;
  getTrueType(): Answer<Type>;
  isTypeAssignableTo(source: Type, target: Type): Answer<boolean>;
  typeToString(type: Type): Answer<string>;
}

/** Code that asks a checker, whether that answers at once or later. It yields each answer, and is handed its value. */
export type Inquiry<T = void> = Generator<unknown, T>;

export function* ask<T>(answer: Answer<T>): Inquiry<T> {
  return (yield answer) as T;
}

export function* some<T>(all: Iterable<T>, test: (one: T) => Inquiry<boolean>): Inquiry<boolean> {
  for (const one of all) if (yield* test(one)) return true;
  return false;
}

export function* every<T>(all: Iterable<T>, test: (one: T) => Inquiry<boolean>): Inquiry<boolean> {
  for (const one of all) if (!(yield* test(one))) return false;
  return true;
}

export function answerNow<T>(inquiry: Inquiry<T>): T {
  let step = inquiry.next();
  while (!step.done) step = inquiry.next(step.value);
  return step.value;
}

export async function answerLater<T>(inquiry: Inquiry<T>): Promise<T> {
  let step = inquiry.next();
  while (!step.done) step = inquiry.next(await step.value);
  return step.value;
}
