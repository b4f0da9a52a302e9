import type { Position, Range } from 'vscode-languageserver-protocol';
import type { Document, DocumentOf } from './Document';

export interface Params {
  readonly textDocument?: { readonly uri: string };
  readonly position?: Position;
  readonly range?: Range;
}

/** One request of the editor's. */
export interface Call<P = Params> {
  readonly params: P;
  /** The one that it is about. */
  readonly document: Document;
  readonly documentOf: DocumentOf;
  /** Asks the server the same, with these parameters changed. */
  ask<T>(changed?: object): Promise<T | null>;
}

/** Answers in the user's terms, by the name of the method. */
export type Features = Record<string, ((call: Call<never>) => Promise<unknown>) | undefined>;

/** Asks about the cursor. A head's punctuation has no answer. */
export async function atCursor<T>(call: Call, isCompletion = false): Promise<T | null> {
  const { document, params } = call;
  if (!document.expansion) return call.ask();
  const offset = document.source.offset(params.position!);
  const cursor = isCompletion ? document.cursorToComplete(offset) : document.cursorToCode(offset);
  return cursor === undefined ? null : call.ask({ position: document.code.position(cursor) });
}

/** Asks about the lines on the screen. */
export function inView<T>(call: Call): Promise<T | null> {
  const { document, params } = call;
  if (!document.expansion || !params.range) return call.ask();
  const view = document.viewToCode(document.source.span(params.range));
  return call.ask({ range: document.code.range(view) });
}

/** `value` with a plain word for each generated name in its text. */
export function scrubbed<T>(value: T, document: Document): T {
  const json = JSON.stringify(value) as string | undefined;
  if (!json?.includes('_with')) return value;
  return JSON.parse(json, (key, part: unknown) =>
    typeof part === 'string' && !/uri$/i.test(key) ? document.withoutGenerated(part) : part,
  ) as T;
}
