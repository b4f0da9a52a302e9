// Records all that a compiler asks the disk. While the disk gives the same answers, so would the compiler.
import { createHash } from 'node:crypto';
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { isCode } from '../../../core/endings';
import { isFile, readIfThere, realPathOf, statOf } from '../../../project/files';
import { originOfDeclaration } from '../../../project/origins';

function orNothing<T>(action: () => T): T | undefined {
  try {
    return action();
  } catch {
    return undefined;
  }
}

/** Without the files that no compiler looks for, which a program may write as it runs. */
function entries(folder: string): { files: string[]; directories: string[] } {
  const found = { files: [] as string[], directories: [] as string[] };
  for (const entry of orNothing(() => readdirSync(folder, { withFileTypes: true })) ?? []) {
    const kind = entry.isSymbolicLink() ? statOf(join(folder, entry.name)) : entry;
    if (kind?.isDirectory()) found.directories.push(entry.name);
    else if (kind?.isFile() && isCode(entry.name)) found.files.push(entry.name);
  }
  return { files: found.files.sort(), directories: found.directories.sort() };
}

const QUESTIONS = {
  text: readIfThere,
  isFile,
  isFolder: (path: string): boolean => !!statOf(path)?.isDirectory(),
  realPath: realPathOf,
  entries,
  origin: originOfDeclaration,
};

type Question = keyof typeof QUESTIONS;
type Subject<Q extends Question> = Parameters<(typeof QUESTIONS)[Q]>;
type Answer<Q extends Question> = ReturnType<(typeof QUESTIONS)[Q]>;

/** The hash of each answer, by the question and its arguments as a JSON array. */
export type Reads = Readonly<Record<string, string>>;

function answerTo(question: Question, subject: readonly unknown[]): unknown {
  return (QUESTIONS[question] as (...subject: unknown[]) => unknown)(...subject);
}

export function hashOf(value: unknown): string {
  const text = typeof value === 'string' ? `"${value}` : JSON.stringify([value]);
  return createHash('sha256').update(text).digest('hex').slice(0, 32);
}

/** The projects of a workspace rest on much the same files, so a process asks each question once. */
const presentAnswers = new Map<string, string>();

export function areUnchanged(reads: Reads): boolean {
  return Object.entries(reads).every(([key, hash]) => {
    if (!presentAnswers.has(key)) {
      const [question, ...subject] = JSON.parse(key) as [Question, ...unknown[]];
      presentAnswers.set(key, hashOf(answerTo(question, subject)));
    }
    return presentAnswers.get(key) === hash;
  });
}

/** A result with the reads that it was made from. It has none if the disk changed while it was made. */
export interface WithReads<T> {
  readonly value: T;
  readonly reads: Reads | undefined;
}

export class ReadRecorder {
  readonly #answers = new Map<string, string>();
  #reads: Reads | undefined;
  #records = true;
  #isConsistent = true;

  ask<Q extends Question>(question: Q, ...subject: Subject<Q>): Answer<Q> {
    const answer = answerTo(question, subject) as Answer<Q>;
    if (this.#records) this.#record(JSON.stringify([question, ...subject]), hashOf(answer));
    return answer;
  }

  /** For the use of what another compiler made. Without its reads, this has none either. */
  adopt(reads: Reads | undefined): void {
    if (!reads) this.#isConsistent = false;
    for (const [key, hash] of Object.entries(reads ?? {})) this.#record(key, hash);
  }

  #record(key: string, hash: string): void {
    const earlier = this.#answers.get(key);
    if (earlier === undefined) {
      this.#answers.set(key, hash);
      this.#reads = undefined;
    } else if (earlier !== hash) this.#isConsistent = false;
  }

  /** Where no file's output depends on another, only the configuration's own files count. */
  keepOnlyConfiguration(): void {
    this.#records = false;
    for (const key of this.#answers.keys())
      if ((JSON.parse(key) as [Question])[0] === 'entries') this.#answers.delete(key);
  }

  /** The same object until there is more to tell. Nothing once an answer has changed. */
  get reads(): Reads | undefined {
    return this.#isConsistent ? (this.#reads ??= Object.fromEntries(this.#answers)) : undefined;
  }
}
