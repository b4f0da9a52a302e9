// Some rules judge a try statement otherwise than a block, and only types tell where: a value of type
// `any`, or a `case` that seems to fall through. So the project's own ESLint is asked.
import { relative } from 'node:path';
import type * as Linting from 'eslint';
import { removalOf } from '../../core/eject/comments';
import { SPECIFIER } from '../../core/eject/imports';
import { exempting } from '../../core/eject/lint/directives';
import { isOurRule } from '../../core/eject/lint/ourRules';
import { styleOf } from '../../core/eject/style';
import { ParsedText } from '../../core/eject/ParsedText';
import { applyEdits, type Edit } from '../../core/mapping/edits';
import { resolveFrom } from '../../project/peers';
import type { Change } from '../init/Change';

type Report = Linting.Linter.LintMessage & { readonly ruleId: string };

const REASON = 'allowed in the with-block that this was';

/** typescript-eslint's `return-await` takes over from ours. */
const shortName = ({ ruleId }: Report): string => ruleId.replace(/.*\//, '');

function reportsIn({ messages }: Linting.ESLint.LintResult): Report[] {
  return messages.filter((one): one is Report => !!one.ruleId);
}

/** ESLint's own fixes for the comments that turn off a rule which has nothing to report. */
function idleComments({ messages }: Linting.ESLint.LintResult): Linting.Rule.Fix[] {
  return messages.flatMap(({ ruleId, fix }) => (!ruleId && fix) || []);
}

function withoutIdle(text: string, path: string, result: Linting.ESLint.LintResult): string {
  const tree = new ParsedText(text, path);
  const edits: Edit[] = [];
  for (const {
    range: [start, end],
    text: blank,
  } of idleComments(result)) {
    // A whole comment is replaced by a space, and one rule of a list by nothing.
    const edit = blank ? removalOf({ start, end }, tree) : { start, end, text: '' };
    if (edits.every((other) => other.end <= edit.start || edit.end <= other.start))
      edits.push(edit);
  }
  return applyEdits(text, edits);
}

function withExemptions(text: string, path: string, reports: readonly Report[]): string {
  const stretches = [...new Set(reports.map(({ line }) => line))].map((line) => {
    const rules = new Set(reports.filter((one) => one.line === line).map(({ ruleId }) => ruleId));
    return { tool: 'eslint', rules: [...rules], reason: REASON, first: line - 1, last: line - 1 };
  });
  const tree = new ParsedText(text, path);
  return applyEdits(text, exempting(tree, stretches, styleOf(tree).newline));
}

export class ProjectLinter {
  /** What is left to do by hand. */
  readonly notes = new Set<string>();
  /** By the folder in which it runs. */
  readonly #instances = new Map<string, Linting.ESLint | undefined>();

  /**
   * Turns off, line by line, each rule that finds a problem in the converted text and found none in the
   * blocks. A rule about style is named instead.
   *
   * @param folder That of the file's package.
   */
  async keepPassing(change: Change, filePath: string, folder: string): Promise<void> {
    try {
      const eslint = this.#in(folder);
      if (eslint && !(await eslint.isPathIgnored(filePath)))
        await this.#compare(eslint, change, filePath);
    } catch (error) {
      const { message, messageTemplate } = error as Error & { messageTemplate?: string };
      if (messageTemplate === 'config-file-missing') return;
      this.notes.add(`ESLint could not check the converted code: ${message.split('\n')[0]!}`);
    }
  }

  #in(cwd: string): Linting.ESLint | undefined {
    if (!this.#instances.has(cwd)) {
      // Otherwise typescript-eslint may read the saved file in place of the text that it is given.
      process.env.TSESTREE_SINGLE_RUN = 'false';
      const path = resolveFrom(cwd, SPECIFIER) && resolveFrom(cwd, 'eslint');
      const library = path ? (require(path) as typeof Linting) : undefined;
      // ts-with's plugin needs the configuration files of ESLint 9.
      const isModern = library && parseInt(library.ESLint.version, 10) >= 9;
      if (isModern && process.stderr.isTTY)
        console.error(`Checking the new code with ESLint in ${relative('.', cwd) || '.'}`);
      this.#instances.set(cwd, isModern ? new library.ESLint({ cwd }) : undefined);
    }
    return this.#instances.get(cwd);
  }

  async #compare(eslint: Linting.ESLint, change: Change, filePath: string): Promise<void> {
    const lint = async (text: string): Promise<Linting.ESLint.LintResult> =>
      (await eslint.lintText(text, { filePath }))[0]!;
    let after = await lint(change.after);
    if (after.messages.length === 0) return;
    const before = await lint(change.before);
    if (before.fatalErrorCount > 0) return;

    // Some rules say less in a try statement. Taking out one comment of a pair leaves the other idle.
    if (idleComments(before).length === 0) {
      for (let pass = 0; pass < 3 && idleComments(after).length > 0; pass++) {
        change.after = withoutIdle(change.after, filePath, after);
        after = await lint(change.after);
      }
    }

    const old = new Set(reportsIn(before).map(shortName));
    const fresh = reportsIn(after).filter(
      (one) => !isOurRule(one.ruleId) && !old.has(shortName(one)),
    );
    const meta = eslint.getRulesMetaForResults([after]);
    const isAboutMeaning = ({ ruleId, fix }: Report): boolean => {
      const { type, docs } = meta[ruleId] ?? {};
      return !fix && (type === 'problem' || 'requiresTypeChecking' in (docs ?? {}));
    };
    change.after = withExemptions(change.after, filePath, fresh.filter(isAboutMeaning));
    const others = new Set(fresh.filter((one) => !isAboutMeaning(one)).map(({ ruleId }) => ruleId));
    if (others.size > 0)
      this.notes.add(
        `${relative('.', change.path)} breaks these rules of ESLint once it is converted: ${[...others].join(', ')}`,
      );
  }
}
