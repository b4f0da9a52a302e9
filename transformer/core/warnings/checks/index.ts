import type ts from 'typescript';
import type { CompilerView, Inquiry } from '../compiler';
import { Subject } from '../Subject';
import { Types } from '../Types';
import { asyncCallbacks, asyncEnters } from './asyncSteps';
import { unguardedCleanUps } from './cleanUp';
import { guessedCloses, nothingToClose, unflushedStreams } from './closing';
import { escapingPromises } from './escapes';
import { nullableExits } from './exitParameters';
import { truthyExits } from './exitResults';
import { commasInHeads, emptyBodies, generatorsAsManagers } from './heads';
import { droppedValues, neverEntered } from './neverEntered';
import { outsideQueries } from './outsideQueries';
import { retries } from './retries';
import { returnsInBlocks, unawaitedReturns } from './returns';
import { closedBeforeTasks } from './tasks';
import { unusedTimeouts } from './timeouts';
import { yieldsInBlocks } from './yields';

const CHECKS: ((subject: Subject) => Inquiry)[] = [
  unawaitedReturns,
  nullableExits,
  yieldsInBlocks,
  truthyExits,
  unguardedCleanUps,
  neverEntered,
  commasInHeads,
  asyncEnters,
  asyncCallbacks,
  generatorsAsManagers,
  closedBeforeTasks,
  nothingToClose,
  unflushedStreams,
  guessedCloses,
  escapingPromises,
  outsideQueries,
  retries,
  unusedTimeouts,
];

/** The nodes whose types the checks need in every file. */
function usualQuestions(subject: Subject): ts.Node[] {
  return [
    ...subject.items.map(({ manager }) => manager),
    ...returnsInBlocks(subject).map(({ value }) => value),
    ...droppedValues(subject).map(({ node }) => node),
  ];
}

/** Runs every check on each file. */
export function* check(
  files: readonly ts.SourceFile[],
  compiler: CompilerView,
): Inquiry<Subject[]> {
  const types = new Types(compiler.checker, compiler.enums);
  const subjects = files.map((file) => new Subject(file, compiler, types));
  yield* types.askAhead(subjects.flatMap(usualQuestions));
  for (const subject of subjects) {
    emptyBodies(subject);
    for (const one of CHECKS) yield* one(subject);
  }
  return subjects;
}
