// The compilers' warnings, as rules. They need type information, and say nothing without it.
import type { Rule } from 'eslint';
import type { Warning } from '../../core/warnings';
import { KINDS, NAMES, type Kind } from '../../core/warnings/kinds';

/** The parser adds this to its services. */
export interface WarningService {
  readonly withWarnings?: () => readonly Warning[];
}

function ruleFor(kind: Kind): Rule.RuleModule {
  const [, description] = KINDS[kind];
  return {
    meta: { type: 'problem', docs: { description }, hasSuggestions: true, schema: [] },
    create: ({ sourceCode, report }) => ({
      Program(): void {
        const warnings =
          (sourceCode.parserServices as WarningService | undefined)?.withWarnings?.() ?? [];
        for (const { start, end, message, fix } of warnings.filter((one) => one.kind === kind)) {
          const apply: Rule.ReportFixer = (fixer) =>
            fix!.edits.map((edit) => fixer.replaceTextRange([edit.start, edit.end], edit.text));
          const loc = {
            start: sourceCode.getLocFromIndex(start),
            end: sourceCode.getLocFromIndex(end),
          };
          report({ loc, message, suggest: fix && [{ desc: fix.title, fix: apply }] });
        }
      },
    }),
  };
}

export const rules = Object.fromEntries(NAMES.map((name) => [name, ruleFor(name)]));
