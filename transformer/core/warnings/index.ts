// The mistakes with blocks and managers that compile. Only a checker can find them, and any version's will do.
import type ts from 'typescript';
import { isExpandable } from '../endings';
import type { Expansion } from '../expansion/Expansion';
import type { Problem, Span } from '../syntax/block';
import type { Lines } from '../syntax/Lines';
import type { CompilerView, Inquiry } from './compiler';
import { codeOf, type Levels } from './kinds';
import type { Finding } from './Subject';

export interface Warning extends Finding, Problem {
  readonly isError: boolean;
}

/** A file as the user wrote it. */
export interface UserFile {
  readonly fileName: string;
  readonly text: string;
  readonly expansion?: Expansion | undefined;
}

/** Asking about every file would cost TypeScript 7 a second check of the whole project. */
const CONCERNS_MANAGERS = /__a?(?:enter|exit)__|contextmanager|['"]ts-with(?:\/node)?['"]/;

/** Whether a file without blocks is looked at too. */
export function concernsManagers(fileName: string, text: string): boolean {
  return isExpandable(fileName) && CONCERNS_MANAGERS.test(text);
}

/** Whether the compiler takes the file to say `@ts-nocheck`. */
function isUnchecked({ fileName, text, expansion }: UserFile, isNative: boolean): boolean {
  if (!/@ts-nocheck/i.test(text)) return false;
  const { parse } = require('../syntax/parse') as typeof import('../syntax/parse');
  const { unchecked } = expansion?.syntax ?? parse(text, fileName);
  return isNative ? unchecked.native : unchecked.classic;
}

/** Whether there may be warnings for a file. This needs no checker. */
export function mayHaveWarnings(source: UserFile, levels: Levels, isNative: boolean): boolean {
  const syntax = source.expansion?.syntax;
  const isOfInterest = syntax
    ? syntax.problems.length + syntax.errors.length === 0
    : concernsManagers(source.fileName, source.text);
  const anyIsOn = Object.values(levels).some((level) => level !== 'off');
  return isOfInterest && anyIsOn && !isUnchecked(source, isNative);
}

/** Whether a comment on the line of `start`, or alone on the one before, says that it is meant. */
function isMeant(lines: Lines, { start }: Span): boolean {
  const line = lines.lineOf(start);
  const textOf = (index: number): string =>
    index < 0 ? '' : lines.text.slice(lines.starts[index], lines.starts[index + 1]);
  return (
    /\/[/*]\s*ts-with-ignore\b/.test(textOf(line)) ||
    /^\s*\/[/*]\s*ts-with-ignore\b/.test(textOf(line - 1))
  );
}

/**
 * The warnings for each of some files that {@link mayHaveWarnings}, given as the checker's trees. A checker in
 * another process answers sooner about many files at once.
 */
export function* findWarnings(
  files: readonly ts.SourceFile[],
  compiler: CompilerView,
  levels: Levels,
): Inquiry<Warning[][]> {
  // Loading the checks takes a few tens of milliseconds, so it waits until a file needs them.
  const { check } = require('./checks') as typeof import('./checks');
  return (yield* check(files, compiler)).map(({ findings, lines }) =>
    findings
      .filter((one) => levels[one.kind] !== 'off' && !isMeant(lines, one))
      .map((one) => ({ ...one, code: codeOf(one.kind), isError: levels[one.kind] === 'error' }))
      .sort((a, b) => a.start - b.start),
  );
}
