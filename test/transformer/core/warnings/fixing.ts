// What each editor route shows in these files, as `file:line:column code`, and the files after all our quick fixes.
import type { LanguageClient } from '../../../support/languageClient';
import type { Editor } from '../../../support/tsserver';

const isOurs = ({ code }) => code > 343000;

export async function fixedByTsserver(editor: Editor, names: string[]) {
  const [shown, fixed] = [[] as string[], {}];
  for (const name of names) {
    await editor.open(name);
    const file = editor.project.path(name);
    const fixable = await editor.request('getSupportedCodeFixes', { file });
    const all = [
      ...(await editor.diagnostics(name, 'syntactic')),
      ...(await editor.diagnostics(name, 'semantic')),
    ];
    const changes: any[] = [];
    for (const { start, end, code } of all.filter(isOurs)) {
      shown.push(`${name}:${start.line}:${start.offset} ${code}`);
      if (!fixable.includes(String(code))) continue;
      const range = {
        startLine: start.line,
        startOffset: start.offset,
        endLine: end.line,
        endOffset: end.offset,
      };
      const [fix] = await editor.request('getCodeFixes', { file, ...range, errorCodes: [code] });
      changes.push(...(fix?.changes[0].textChanges ?? []));
    }
    fixed[name] = editor.edited(name, changes);
  }
  return [shown.sort(), fixed];
}

export async function fixedByLanguageServer(client: LanguageClient, names: string[]) {
  const [shown, fixed] = [[] as string[], {}];
  for (const name of names) {
    await client.open(name);
    const uri = client.uriOf(name);
    const edits: any[] = [];
    for (const diagnostic of (await client.diagnostics(name)).filter(isOurs)) {
      const { range, code } = diagnostic;
      shown.push(`${name}:${range.start.line + 1}:${range.start.character + 1} ${code}`);
      const context = { diagnostics: [diagnostic], only: ['quickfix'] };
      const actions = await client.request('textDocument/codeAction', {
        textDocument: { uri },
        range,
        context,
      });
      edits.push(...(actions.find(({ isPreferred }) => isPreferred)?.edit.changes[uri] ?? []));
    }
    fixed[name] = client.preview({ changes: { [uri]: edits } })[name];
  }
  return [shown.sort(), fixed];
}
