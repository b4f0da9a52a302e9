import type { Edit } from '../mapping/edits';

/** A quick fix, as edits of the user's text in the order of their positions. */
export interface Fix {
  readonly title: string;
  readonly edits: readonly Edit[];
}

export function insert(at: number, text: string): Edit {
  return { start: at, end: at, text };
}

export function fix(title: string, edits: readonly Edit[]): Fix {
  return { title, edits: edits.toSorted((a, b) => a.start - b.start) };
}
