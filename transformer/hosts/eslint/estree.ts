// As much of typescript-eslint's types as this host uses. They are written out so that the package
// does not depend on it.
import type ts from 'typescript';

export interface Position {
  line: number;
  column: number;
}

export interface Located {
  range: [number, number];
  loc: { start: Position; end: Position };
}

export interface Token extends Located {
  type: string;
  value: string;
}

export interface Node extends Located {
  type: string;
  [key: string]: unknown;
}

export interface Program extends Node {
  body: Node[];
  tokens: Token[];
  comments: Token[];
}

export interface Scope {
  block: Node;
}

export interface ScopeManager {
  readonly nodeToScope: WeakMap<Node, Scope[]>;
}

export type VisitorKeys = Readonly<Record<string, readonly string[] | undefined>>;

export interface Services {
  readonly program: ts.Program | null;
  readonly esTreeNodeToTSNodeMap: WeakMap<Node, ts.Node>;
}

export interface ParseResult {
  readonly ast: Program;
  readonly scopeManager: ScopeManager;
  readonly services: Services;
  readonly visitorKeys: VisitorKeys;
}

export interface Current {
  parsed?: ParseResult;
}

export interface ParserOptions {
  readonly filePath?: string;
  readonly ecmaFeatures?: { readonly globalReturn?: boolean };
  readonly lib?: readonly string[];
  readonly jsxPragma?: string | null;
  readonly jsxFragmentName?: string | null;
  readonly disallowAutomaticSingleRunInference?: boolean;
}

export interface Parser {
  readonly meta: { readonly name: string; readonly version: string };
  parseForESLint(text: string, options?: ParserOptions): ParseResult;
}

/** The children of `node`, as one list for each of its fields. */
export function childListsOf(node: Node, keys: VisitorKeys): Node[][] {
  return (keys[node.type] ?? []).map((key) =>
    [node[key] as Node | null].flat().filter((child) => !!child),
  );
}
