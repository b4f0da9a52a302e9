import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'jsonc-parser';
import { extensions, languages, type Disposable, type IndentationRule } from 'vscode';

type Pattern = string | { readonly pattern: string };

/** What each of VS Code's own patterns gains. */
const ANGLES: Partial<Record<keyof IndentationRule, RegExp>> = {
  increaseIndentPattern: /^(?!\s*(?:\/[/*]|\*)).*\)\s*<\s*(?:\/\/.*)?$/,
  decreaseIndentPattern: /^\s*>;?\s*(?:\/\/.*)?$/,
};

/** New rules replace the old as a whole, so they are made from the old. */
function extendedRules(): IndentationRule | undefined {
  const folder = extensions.getExtension('vscode.typescript')?.extensionPath;
  if (!folder) return undefined;
  const { indentationRules } = parse(
    readFileSync(join(folder, 'language-configuration.json'), 'utf8'),
  ) as { indentationRules: Record<string, Pattern> };
  const rules = Object.entries(indentationRules).map(([name, old]) => {
    const added = ANGLES[name as keyof IndentationRule];
    const pattern = typeof old === 'string' ? old : old.pattern;
    return [name, new RegExp(added ? `${pattern}|${added.source}` : pattern)];
  });
  return Object.fromEntries(rules) as IndentationRule;
}

let rules: IndentationRule | undefined;

/** Makes angle brackets indent as braces do, in every file of the language, until it is disposed. */
export function indentAngles(languageId: string): Disposable {
  rules ??= extendedRules();
  return languages.setLanguageConfiguration(languageId, { indentationRules: rules });
}
