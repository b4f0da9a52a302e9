// Formatting, folding and their kin are about the text as it is written, not about what it means.
// They get a stand-in: ordinary TypeScript with the same shape, and every character in its place.
import type { Block } from '../syntax/block';
import { skipTrivia } from '../syntax/comments';
import { punctuationOf, type Role } from '../syntax/punctuation';
import { applyEdits } from './edits';

/** What takes the place of a block's own tokens. It is padded with spaces. */
type Spelling = Partial<Record<Role, string>>;

/**
 * For a tool that edits the space between tokens, which must stay as it is:
 * `async with (a as x, b,) < … >` becomes `asyn: w:if (a in x, b!) { … }`.
 */
export const SAME_SPACING = (): Spelling => ({
  async: 'asyn:',
  with: 'w:if',
  as: 'in',
  trailingComma: '!',
});

/**
 * For a tool that reads the tree, in which each expression and target must be one node:
 * `async with (a as x, b,) < … >` becomes `if         (a ,  x, b ) { … }`.
 */
export const SAME_NODES = (source: string, { async, end }: Block): Spelling => {
  const next = skipTrivia(source, end);
  // A `with` would continue an import that has no semicolon, and an `if` would take an `else`.
  const keyword = /^else(?![\p{ID_Continue}$])/u.test(source.slice(next, next + 6)) ? 'with' : 'if';
  return {
    async: keyword,
    with: async ? '' : keyword,
    as: ',',
    trailingComma: '',
    extraParenthesis: '',
  };
};

export function standIn(
  source: string,
  blocks: readonly Block[],
  spell: (source: string, block: Block) => Spelling,
): string {
  const edits = blocks.flatMap((block) => {
    const spelling: Spelling = { opener: '{', closer: '}', ...spell(source, block) };
    return punctuationOf(source, block).map(({ role, text, start, end }) => ({
      start,
      end,
      text: (spelling[role] ?? text).padEnd(end - start),
    }));
  });
  return applyEdits(source, edits);
}
