// Wraps statements of real sources in blocks, and the same ones in a try/finally as a person would write it.
import ts from 'typescript';
import { seeded } from './random';

/** The managers that the heads call, as global declarations. */
export const HOLDERS = `
declare function holding<T>(value: T): { __enter__(): T; __exit__(type: unknown, value: unknown, traceback: unknown): void };
declare function awaiting<T>(value: T): { __aenter__(): Promise<{ value: T }>; __aexit__(type: unknown, value: unknown, traceback: unknown): Promise<void> };
declare function touch(value: unknown): void;
`;

const namesOf = (name: ts.BindingName): string[] =>
  ts.isIdentifier(name)
    ? [name.text]
    : name.elements.flatMap((one) => ('name' in one ? namesOf(one.name) : []));

/** The variables and parameters that are declared before `node`, nearest first. */
function inScope(node: ts.Node): string[] {
  const { parent } = node;
  if (!parent) return [];
  const before = ((parent as ts.Block).statements ?? []).filter(({ end }) => end <= node.pos);
  const lists = [
    ...before.map((one) => (one as ts.VariableStatement).declarationList),
    (parent as ts.ForStatement).initializer,
  ];
  const declarations = [
    ...lists
      .flatMap((list) => (list && ts.isVariableDeclarationList(list) ? [...list.declarations] : []))
      .reverse(),
    ...((parent as ts.FunctionDeclaration).parameters ?? []),
  ];
  return [...declarations.flatMap(({ name }) => namesOf(name)), ...inScope(parent)];
}

/** What declares nothing, and so means the same inside braces. */
const canWrap = (node: ts.Node) =>
  ts.isStatement(node) &&
  !/Declaration|VariableStatement|FirstStatement|Assignment|Empty/.test(ts.SyntaxKind[node.kind]) &&
  !ts.isLabeledStatement(node.parent) &&
  !ts.isBlock(node) &&
  !!ts.findAncestor(node, ts.isFunctionLike);

/** Both texts keep every line where it was. */
export function wrapped(fileName: string, text: string, seed: number, share: number) {
  const random = seeded(seed);
  const insertions: [at: number, block: string, byHand: string][] = [];
  let isRefused = false;
  const visit = (node: ts.Node) => {
    if (!canWrap(node) || random() >= share) return void ts.forEachChild(node, visit);
    const id = insertions.length;
    isRefused ||= /\bsuper\(|@ts-(?:ignore|expect-error)/.test(node.getFullText());
    const near = inScope(node).slice(0, 4);
    const pick = () => near[Math.floor(random() * near.length)] ?? '0';
    const value = [
      pick,
      pick,
      () => `[${pick()}, ${pick()}]`,
      () => `{ one: ${pick()} }`,
      () => `() => ${pick()}`,
    ][Math.floor(random() * 5)]();
    const canAwait =
      ts.getCombinedModifierFlags(ts.findAncestor(node, ts.isFunctionLike)!) &
      ts.ModifierFlags.Async;
    const [async, wait, a, holder] =
      canAwait && random() < 0.5 ? ['async ', 'await ', 'a', 'awaiting'] : ['', '', '', 'holding'];
    // The error on this line is about the bound value's type, which the two sides must agree on.
    const inLoop = ts.findAncestor(node.parent, (one) => ts.isIterationStatement(one, false));
    const probe = `touch(bound${id} satisfies ${inLoop ? 'bigint' : 'symbol'});`;
    insertions.push([
      node.getStart(),
      `${async}with (${holder}(${value}) as bound${id}) { ${probe} `,
      `{ const manager${id} = ${holder}(${value}); const bound${id} = ${wait}manager${id}.__${a}enter__(); try { ${probe} `,
    ]);
    ts.forEachChild(node, visit);
    insertions.push([
      node.end,
      ' }',
      ` } finally { ${wait}manager${id}.__${a}exit__(null, null, null); } }`,
    ]);
  };
  visit(ts.createSourceFile(fileName, text, ts.ScriptTarget.Latest, true));
  const write = (side: 1 | 2) =>
    insertions.map((one, i) => text.slice(insertions[i - 1]?.[0], one[0]) + one[side]).join('') +
    text.slice(insertions.at(-1)?.[0]);
  const [blocks, byHand] = [write(1), write(2)];
  // `eject` refuses a block that calls `super`, or that shares a line whose errors are hidden.
  const ejectable = isRefused ? byHand : blocks;
  return { blocks, byHand, ejectable, count: insertions.length / 2 };
}
