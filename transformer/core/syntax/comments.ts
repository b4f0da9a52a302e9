// What a comment looks like, for the code that reads the text between tokens.

/** To build patterns from. No backtracking can end a comment early or run it into the next. */
export const COMMENT = String.raw`\/\/.*(?!.)|\/\*(?:[^*]|\*(?!\/))*\*\/`;

const COMMENTS = new RegExp(COMMENT, 'g');
const TRIVIA = new RegExp(String.raw`(?:\s|${COMMENT})*`, 'y');

/** Where the next token begins, from `offset` on. */
export function skipTrivia(text: string, offset: number): number {
  TRIVIA.lastIndex = offset;
  return offset + TRIVIA.exec(text)![0].length;
}

/** For text that has no strings in it. */
export function withoutComments(text: string): string {
  return text.replace(COMMENTS, '');
}
