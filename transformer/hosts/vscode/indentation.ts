// Enter after the `<` of a block indents, as it does after a brace.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'jsonc-parser';
import { extensions, IndentAction, languages, type Disposable, type OnEnterRule } from 'vscode';

/** A line that opens an angle block: with its whole head, or with the end of a head of several lines. */
export const OPENS = /^(?!\s*(?:\/[/*]|\*))(?:.*(?<![\w$.])with\s*\(.*|\s*)\)\s*<\s*(?:\/\/.*)?$/;

const ANGLES: OnEnterRule[] = [
  { beforeText: OPENS, afterText: /^\s*>/, action: { indentAction: IndentAction.IndentOutdent } },
  { beforeText: OPENS, action: { indentAction: IndentAction.Indent } },
];

type Pattern = string | { readonly pattern: string; readonly flags?: string };

/** A rule, as a language-configuration.json spells it. */
interface WrittenRule {
  readonly beforeText: Pattern;
  readonly afterText?: Pattern;
  readonly previousLineText?: Pattern;
  readonly action: { readonly indent: keyof typeof ACTIONS };
}

const ACTIONS = {
  none: IndentAction.None,
  indent: IndentAction.Indent,
  indentOutdent: IndentAction.IndentOutdent,
  outdent: IndentAction.Outdent,
};

function toRegExp(one: Pattern): RegExp {
  return typeof one === 'string' ? new RegExp(one) : new RegExp(one.pattern, one.flags);
}

function toRule({ beforeText, afterText, previousLineText, action }: WrittenRule): OnEnterRule {
  return {
    beforeText: toRegExp(beforeText),
    afterText: afterText ? toRegExp(afterText) : undefined,
    previousLineText: previousLineText ? toRegExp(previousLineText) : undefined,
    action: { ...action, indentAction: ACTIONS[action.indent] },
  };
}

/** New rules replace the old as a whole, so they are made from the old. */
function extendedRules(): OnEnterRule[] | undefined {
  const folder = extensions.getExtension('vscode.typescript')?.extensionPath;
  if (!folder) return undefined;
  const { onEnterRules } = parse(
    readFileSync(join(folder, 'language-configuration.json'), 'utf8'),
  ) as { onEnterRules: WrittenRule[] };
  return [...ANGLES, ...onEnterRules.map(toRule)];
}

let rules: OnEnterRule[] | undefined;

/** It holds for every file of the language, until it is disposed. */
export function indentAngles(languageId: string): Disposable {
  rules ??= extendedRules();
  return languages.setLanguageConfiguration(languageId, { onEnterRules: rules });
}
