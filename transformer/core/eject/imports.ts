// How ejected code gets the functions that it calls.
import type ts from 'typescript';
import type { Span } from '../syntax/block';
import { isImportDeclaration, isStringLiteral, SyntaxKind } from '../syntax/parser';
import { commentsIn, hidesErrors, isAboutNextLine } from './comments';
import type { EjectedNames } from './names';
import type { Style } from './style';
import type { ParsedText } from './ParsedText';

export const SPECIFIER = 'ts-with/blocks';

export type Helper = 'enter' | 'enterAsync' | 'rethrowUnless';

/** For a file that has a name of its own like that of a function. */
const ALIASES: Record<Helper, string> = {
  enter: 'enterManager',
  enterAsync: 'enterAsyncManager',
  rethrowUnless: 'rethrowUnlessSwallowed',
};

/** `import { … } from`, `import blocks = require(…)`, or `const blocks = require(…)` */
export type ImportForm = 'named' | 'equals' | 'require';

export interface RuntimeImport {
  readonly statement: string;
  /** What the file calls each function. */
  readonly calls: ReadonlyMap<Helper, string>;
}

export function importOf(
  helpers: readonly Helper[],
  form: ImportForm,
  names: EjectedNames,
  { quote, semicolon }: Style,
): RuntimeImport {
  const from = quote + SPECIFIER + quote;
  if (form === 'named') {
    const calls = new Map(helpers.map((name) => [name, names.take([name, ALIASES[name]])]));
    const list = [...calls].map(([name, own]) => (name === own ? name : `${name} as ${own}`));
    return { calls, statement: `import { ${list.join(', ')} } from ${from}${semicolon}` };
  }
  const module = names.take(['blocks', 'withBlocks']);
  // Only a name with a declared type can end control flow.
  const declaration =
    form === 'equals' ? `import ${module}` : `const ${module}: typeof import(${from})`;
  return {
    calls: new Map(helpers.map((name) => [name, `${module}.${name}`])),
    statement: `${declaration} = require(${from})${semicolon}`,
  };
}

/** A comment that tells a tool about the whole file, and must stay above its code. */
const ABOUT_FILE =
  /^\/\/\/\s*<|^\/\*!|@(?:jsx|ts-(?:no)?check|license|preserve|jest-|vitest-|file|module|packageDoc)|copyright|SPDX-|^\/\*\s*(?:eslint|global)/i;

function isImport({ kind }: ts.Node): boolean {
  return kind === SyntaxKind.ImportDeclaration || kind === SyntaxKind.ImportEqualsDeclaration;
}

/**
 * A directive, or an import that cannot lead back to this file. In CommonJS, one that can may call a
 * function of this file before the imports after it have run.
 */
function goesBefore(node: ts.Node): boolean {
  if (isImportDeclaration(node))
    return /^(?:node:|ts-with$)/.test((node.moduleSpecifier as ts.StringLiteral).text);
  return (
    node.kind === SyntaxKind.ExpressionStatement &&
    isStringLiteral((node as ts.ExpressionStatement).expression)
  );
}

/** Where a statement begins, with the comments that belong to it. */
export function startWithComments(node: ts.Node, tree: ParsedText): number {
  const { text, lines } = tree;
  let start = tree.startOf(node);
  for (const comment of commentsIn(text, { start: node.pos || tree.top, end: start }).reverse()) {
    // The compiler's directives reach across blank lines.
    const isNext =
      lines.lineOf(start) - lines.lineOf(comment.end) <= 1 || hidesErrors(comment.text);
    // What stands above a file's first import is mostly about the file.
    const isHeading = isImport(node) && node.pos === 0;
    const isOwn = isAboutNextLine(comment.text) || !(isHeading || ABOUT_FILE.test(comment.text));
    if (!isNext || !isOwn || !tree.beginsLine(comment.start)) break;
    start = comment.start;
  }
  return start;
}

/** The edit that puts `statement` before any of the file's code runs. */
export function placeImport(
  statement: string,
  tree: ParsedText,
  { newline }: Style,
): Span & { text: string } {
  const { statements } = tree.file;
  const index = statements.findIndex((node) => !goesBefore(node));
  const [previous, next] = [statements[index - 1], statements[index]!];
  if (previous && isImport(previous)) {
    const rest = /^[ \t]*\/\/.*/.exec(tree.text.slice(previous.end, tree.startOf(next)))?.[0];
    const end = previous.end + (rest?.length ?? 0);
    const sharesLine = tree.sharesLine(end, tree.startOf(next));
    return { start: end, end, text: newline + statement + (sharesLine ? newline : '') };
  }
  const start = startWithComments(next, tree);
  const gap = newline.repeat(isImport(next) ? 1 : 2);
  return { start, end: start, text: statement + gap + tree.lines.indentAt(start) };
}
