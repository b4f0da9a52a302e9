import type { BlockNode } from './collapse';
import type { Node, ParseResult, ParserOptions, ScopeManager } from './estree';
import type { Tools } from './tools';

/** What typescript-eslint gives its scope analysis, from the parser's options or the tsconfig. */
function analysisOptions(
  { ts }: Tools,
  { ast, services }: ParseResult,
  options: ParserOptions,
): object {
  const compiler = services.program?.getCompilerOptions();
  const libFiles = compiler && (compiler.lib ?? [ts.getDefaultLibFileName(compiler)]);
  const objectOf = (factory: string | undefined): string | undefined =>
    factory?.split('.')[0]!.trim();
  const isAutomatic =
    compiler?.jsx === ts.JsxEmit.ReactJSX || compiler?.jsx === ts.JsxEmit.ReactJSXDev;
  const { jsxPragma = objectOf(compiler?.jsxFactory) ?? (isAutomatic ? null : undefined) } =
    options;
  const { jsxFragmentName = objectOf(compiler?.jsxFragmentFactory) } = options;
  return {
    sourceType: ast.sourceType,
    globalReturn: options.ecmaFeatures?.globalReturn,
    lib:
      options.lib ??
      libFiles?.map((name) => name.toLowerCase().replace(/^lib\.(?!d\.ts$)|\.d\.ts$/g, '')),
    jsxPragma,
    jsxFragmentName,
  };
}

/**
 * Shows `block` to the analysis as `{ a; { const x; b; { const y; body } } }`, in which a manager
 * sees the targets before it, but not its own. Gives the function that undoes this.
 */
function disguise(block: BlockNode): (manager: ScopeManager) => void {
  const { object, body, range, loc } = block;
  /** Nodes, and the stand-in whose scope they are in. */
  const homes = new Map<Node, Node>();
  let statements: Node[] = [];
  let home: Node = Object.assign(block as Node, { type: 'BlockStatement', body: statements });
  for (const item of object.items) {
    homes.set(item, home);
    statements.push(item.manager, ...(item.member ? [item.member] : []));
    for (const declarator of item.declarations) {
      const inner = [Object.assign(item, { type: 'VariableDeclaration' })];
      home = { type: 'BlockStatement', body: inner, range, loc };
      homes.set(declarator, home);
      statements.push(home);
      statements = inner;
    }
  }
  statements.push(body);
  homes.set(block, home);

  return ({ nodeToScope }) => {
    Object.assign(block, { type: 'WithStatement', body });
    for (const item of object.items) item.type = 'WithItem';
    for (const [node, standIn] of homes) {
      const scopes = nodeToScope.get(standIn)!;
      scopes[0]!.block = block;
      nodeToScope.set(node, scopes);
    }
  };
}

/** The variables and references of the user's text. */
export function analyzeScopes(
  tools: Tools,
  result: ParseResult,
  blocks: readonly BlockNode[],
  options: ParserOptions,
): ScopeManager {
  const undoers = blocks.map(disguise);
  const manager = tools.analyze(result.ast, analysisOptions(tools, result, options));
  for (const undo of undoers) undo(manager);
  return manager;
}
