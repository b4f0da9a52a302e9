// Looks at an expansion in this process, with stock TypeScript as the judge.
import ts from 'typescript';
import { expand } from 'ts-with/transformer';

/** The expansion of source that must have no errors. */
export function expanded(source: string, fileName = 'input.ts') {
  const { code, diagnostics } = expand(source, { fileName });
  if (diagnostics.length > 0) throw new Error(`${JSON.stringify(diagnostics[0])} in:\n${source}`);
  return code;
}

export function parse(code: string, fileName = 'input.ts') {
  const file = ts.createSourceFile(fileName, code, ts.ScriptTarget.Latest);
  const errors: ts.Diagnostic[] = (file as any).parseDiagnostics;
  return { file, errors };
}

/** The syntax tree of an expansion, as text that does not depend on layout or comments. */
export function programOf(source: string, fileName = 'input.ts') {
  const { file, errors } = parse(expanded(`${source}\n;export {}`, fileName), fileName);
  if (errors.length > 0) throw new Error(`The expansion of this does not parse:\n${source}`);
  const parts: string[] = [];
  const visit = (node) => {
    if (ts.isEmptyStatement(node)) return;
    parts.push(
      `(${ts.SyntaxKind[node.kind]}`,
      node === file ? '' : (node.text ?? node.operator ?? ''),
    );
    ts.forEachChild(node, visit);
    parts.push(')');
  };
  for (const node of file.statements) {
    if (!(node as any).name?.text?.startsWith('_with')) visit(node);
  }
  return parts.join(' ');
}

/** Runs source as the body of a function of `scope`'s names. */
export function evaluate(source: string, scope = {}) {
  const compilerOptions = { target: ts.ScriptTarget.ES2022 };
  const { outputText } = ts.transpileModule(expanded(source), { compilerOptions });
  return new Function(...Object.keys(scope), outputText)(...Object.values(scope));
}
