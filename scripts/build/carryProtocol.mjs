// Turns `runtime/protocol/carried` into the text that a compiled file carries. See
// transformer/core/expansion/protocolText.d.ts for the result.
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import MagicString from 'magic-string';
import ts from 'typescript';

const FOLDER = 'runtime/protocol/carried';

/** The functions of one file as JavaScript, each with its doc comment. */
function functionsOf(path) {
  const compilerOptions = { target: ts.ScriptTarget.ESNext, module: ts.ModuleKind.ESNext };
  const { outputText } = ts.transpileModule(readFileSync(path, 'utf8'), { compilerOptions });
  const file = ts.createSourceFile(path, outputText, ts.ScriptTarget.ESNext, true);
  return file.statements
    .filter((node) => !ts.isImportDeclaration(node) && !ts.isExportDeclaration(node))
    .map((node) => {
      if (!ts.isFunctionDeclaration(node)) throw new Error(`${path} may only declare functions`);
      return outputText.slice(node.getStart(file, true), node.end).replace(/^export /m, '');
    });
}

/** A checker that knows no library, so that a name without a declaration is a global. */
function check(text) {
  const file = ts.createSourceFile('carried.ts', text, ts.ScriptTarget.ESNext, true);
  const options = { noLib: true, types: [] };
  const host = { ...ts.createCompilerHost(options), getSourceFile: () => file };
  return { file, checker: ts.createProgram(['carried.ts'], options, host).getTypeChecker() };
}

function needsCompilersHelper(node) {
  return [ts.isSpreadElement, ts.isSpreadAssignment, ts.isForOfStatement, ts.isBindingElement].some(
    (is) => is(node),
  );
}

function isPropertyName(node) {
  const { parent } = node;
  const isMember = ts.isPropertyAccessExpression(parent) || ts.isPropertyAssignment(parent);
  return isMember && parent.name === node;
}

/**
 * The user's compiler checks this text, under any `lib` and any strictness. So everything in it is `any`,
 * and it reaches globals through `GLOBAL`, where no name of the user's can shadow them.
 */
function carry(declaration, file, checker) {
  const text = new MagicString(file.text);
  const uses = new Set();

  function rename(node) {
    const declared = checker.getSymbolAtLocation(node)?.valueDeclaration;
    if (node.text === 'undefined') text.update(node.getStart(), node.end, 'void 0');
    else if (!declared) text.prependRight(node.getStart(), 'GLOBAL.');
    else if (declared.parent === file) {
      text.prependRight(node.getStart(), '$');
      uses.add(node.text);
    }
  }

  function visit(node) {
    if (needsCompilersHelper(node)) throw new Error(`${FOLDER} cannot use ${node.getText()}`);
    if (ts.isIdentifier(node) && !isPropertyName(node)) rename(node);
    const isVariable = ts.isVariableDeclaration(node) && !ts.isCatchClause(node.parent);
    if (ts.isParameter(node) || isVariable) text.appendLeft(node.name.end, ': any');
    ts.forEachChild(node, visit);
  }

  visit(declaration);
  const isAsync = ts.getCombinedModifierFlags(declaration) & ts.ModifierFlags.Async;
  text.appendLeft(declaration.body.pos, isAsync ? ': globalThis.Promise<any>' : ': any');
  const carried = text.slice(declaration.getStart(file, true), declaration.end);
  return { text: carried.replace(/^( +)\1/gm, '$1'), uses: [...uses] };
}

export function carryProtocol(output) {
  const paths = readdirSync(FOLDER).map((name) => join(FOLDER, name));
  const { file, checker } = check(paths.flatMap(functionsOf).join('\n'));
  const functions = file.statements.map((node) => [node.name.text, carry(node, file, checker)]);
  writeFileSync(
    output,
    `exports.FUNCTIONS = ${JSON.stringify(Object.fromEntries(functions), null, 2)};\n`,
  );
}
