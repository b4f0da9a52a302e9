// The compilers' warnings, as rules. They need type information, and say nothing without it.
import type { Rule } from 'eslint';
import { ADD_AWAIT, EXIT_GETS_NULL, UNAWAITED_RETURN, type Warning } from '../../core/warnings';

/** The parser adds this to its services, for a file with blocks. */
export interface WarningService {
  readonly withWarnings?: () => readonly Warning[];
}

function ruleFor(code: number, description: string): Rule.RuleModule {
  return {
    meta: { type: 'problem', docs: { description }, hasSuggestions: true, schema: [] },
    create: ({ sourceCode, report }) => ({
      Program(): void {
        const warnings =
          (sourceCode.parserServices as WarningService | undefined)?.withWarnings?.() ?? [];
        for (const { start, end, message, edits } of warnings.filter((one) => one.code === code)) {
          const fix: Rule.ReportFixer = (fixer) =>
            edits!.map((edit) => fixer.replaceTextRange([edit.start, edit.end], edit.text));
          const loc = {
            start: sourceCode.getLocFromIndex(start),
            end: sourceCode.getLocFromIndex(end),
          };
          report({ loc, message, suggest: edits && [{ desc: ADD_AWAIT, fix }] });
        }
      },
    }),
  };
}

export const rules = {
  'return-await': ruleFor(UNAWAITED_RETURN, 'Await a promise that is returned from a with-block'),
  'nullable-exit': ruleFor(
    EXIT_GETS_NULL,
    "Let the parameters of a manager's exit method take null",
  ),
};
