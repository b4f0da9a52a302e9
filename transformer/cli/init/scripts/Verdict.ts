// What `init` knows of one command in a script.
import type { Edit } from '../../../core/mapping/edits';
import type { Span } from '../../../core/syntax/block';

export interface Verdict {
  /** `harmless` is for a command that reads no TypeScript, or only runs other scripts. */
  readonly status: 'ready' | 'harmless' | 'broken' | 'unknown';
  /** What makes it ready. */
  readonly edit?: Edit;
  /** What to do instead, unless that is said of the whole tool. */
  readonly advice?: string;
}

export const READY: Verdict = { status: 'ready' };
export const HARMLESS: Verdict = { status: 'harmless' };
export const UNKNOWN: Verdict = { status: 'unknown' };

export function broken(advice?: string): Verdict {
  return { status: 'broken', advice };
}

export function replacing({ start, end }: Span, text: string): Verdict {
  return { status: 'ready', edit: { start, end, text } };
}

export function inserting(place: number, text: string): Verdict {
  return replacing({ start: place, end: place }, text);
}
