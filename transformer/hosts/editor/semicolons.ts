// Unless a setting decides, TypeScript ends new statements as a file's first ones end. Those of an
// expansion are generated, so the setting is made here, from the user's text.
import type ts from 'typescript';
import type { Expansion } from '../../core/expansion/Expansion';
import { SAME_NODES, standIn } from '../../core/mapping/standIn';
import type { TypeScript } from '../../typescript/classic/expandedFiles';
import type { EditorContext, Service } from './context';

/** As many statements as TypeScript looks at. */
const SAMPLE = 5;

function omitsSemicolons(ts: TypeScript, { source, fileName, syntax }: Expansion): boolean {
  const kinds = [
    ts.SyntaxKind.ImportDeclaration,
    ts.SyntaxKind.ImportEqualsDeclaration,
    ts.SyntaxKind.ExportDeclaration,
    ts.SyntaxKind.ExportAssignment,
    ts.SyntaxKind.TypeAliasDeclaration,
    ts.SyntaxKind.PropertyDeclaration,
    ts.SyntaxKind.VariableStatement,
    ts.SyntaxKind.ExpressionStatement,
    ts.SyntaxKind.ReturnStatement,
    ts.SyntaxKind.ThrowStatement,
    ts.SyntaxKind.BreakStatement,
    ts.SyntaxKind.ContinueStatement,
  ];
  const lastCharacters: string[] = [];
  function visit(node: ts.Node): boolean {
    if (kinds.includes(node.kind)) lastCharacters.push(source[node.end - 1]!);
    return lastCharacters.length === SAMPLE || !!ts.forEachChild(node, visit);
  }
  const text = standIn(source, syntax.blocks, SAME_NODES);
  visit(ts.createSourceFile(fileName, text, ts.ScriptTarget.Latest));
  return lastCharacters.length > 1 && !lastCharacters.includes(';');
}

export function semicolons({ ts, mapOf }: EditorContext, service: Service): Partial<Service> {
  function styled<T extends ts.FormatCodeSettings | undefined>(fileName: string, format: T): T {
    const { Ignore, Remove } = ts.SemicolonPreference;
    const { expansion } = mapOf(fileName);
    const isOpen = !!format && (format.semicolons ?? Ignore) === Ignore;
    return isOpen && expansion && omitsSemicolons(ts, expansion)
      ? { ...format, semicolons: Remove }
      : format;
  }

  return {
    getCompletionEntryDetails: (file, position, name, format, ...rest) =>
      service.getCompletionEntryDetails(file, position, name, styled(file, format), ...rest),
    getCodeFixesAtPosition: (file, start, end, codes, format, ...rest) =>
      service.getCodeFixesAtPosition(file, start, end, codes, styled(file, format), ...rest),
    getCombinedCodeFix: (scope, id, format, ...rest) =>
      service.getCombinedCodeFix(scope, id, styled(scope.fileName, format), ...rest),
    organizeImports: (scope, format, ...rest) =>
      service.organizeImports(scope, styled(scope.fileName, format), ...rest),
    getEditsForRefactor: (file, format, ...rest) =>
      service.getEditsForRefactor(file, styled(file, format), ...rest),
    getPasteEdits: (args, format) => service.getPasteEdits(args, styled(args.targetFile, format)),
  };
}
