// Things that a block does not close in the way that their author expects.
import type ts from 'typescript';
import { fix, insert, type Fix } from '../../fixes/Fix';
import { ask, some, type Inquiry, type Type } from '../compiler';
import { constantAt } from '../../tree/variables';
import type { CheckedItem } from '../Code';
import { CLOSING_METHODS, namesCalled } from '../names';
import { enteredManagers } from '../stacks';
import type { Subject } from '../Subject';
import type { Types } from '../Types';

/** A member for each way that runtime/managers/closing has. */
const WAYS = new Set([...CLOSING_METHODS, 'getWriter', 'bodyUsed', 'readable']);

function* mayClose(types: Types, type: Type): Inquiry<boolean> {
  if (types.is(type, 'StringLike', 'NumberLike', 'BigIntLike', 'BooleanLike')) return false;
  if (!types.is(type, 'Object', 'Intersection')) return true;
  const names = (yield* types.members(type)).map(({ name }) => name);
  if (names.some((name) => WAYS.has(name)) || (yield* types.isDisposable(type))) return true;
  // `object`, a record or an iterable says too little about the value.
  const isVague = names.every((name) => /^__@(?:iterator|asyncIterator)\b/.test(name));
  return isVague && (yield* types.signatures(type)).length === 0;
}

/** A manager that chooses how to close, with the type of what it closes and what that may be. */
interface Closing {
  readonly manager: ts.Expression;
  readonly thing: Type;
  readonly cases: readonly Type[];
}

function* closings(subject: Subject): Inquiry<Closing[]> {
  const { types } = subject;
  const found: Closing[] = [];
  for (const manager of yield* enteredManagers(subject)) {
    const type = yield* types.of(manager);
    if (!(yield* types.member(type, '__closes__'))) continue;
    const thing = (yield* types.outcome(type, '__aenter__', '__enter__'))!;
    const cases = (yield* types.cases(thing)).filter((one) => !types.is(one, 'Null', 'Undefined'));
    found.push({ manager, thing, cases });
  }
  return found;
}

/** `closing(x)`, where `x` has no way to close */
export function* nothingToClose(subject: Subject): Inquiry {
  const { types } = subject;
  for (const { manager, thing, cases } of yield* closings(subject)) {
    if (cases.length === 0 || (yield* some(cases, (one) => mayClose(types, one)))) continue;
    subject.report(
      'nothing-to-close',
      subject.spanOf(manager),
      `The type '${yield* ask(types.checker.typeToString(thing))}' has none of the usual methods that close, so the block will not close it. ` +
        "Name the method in a second argument, or write 'defer(() => ...)'.",
    );
  }
}

/** The runtime chooses among these by their names, in this order. */
const FINISHING = ['release', 'quit', 'end', 'close'];

/** It never calls these unless they are named. `close` is taken to include a `flush`, and no other. */
const DOUBTFUL = ['shutdown', 'finalize', 'drain', 'flush'];

/** Members of the protocols and kinds that it knows, where no name decides. */
const KNOWN = ['aclose', 'return', 'pipe', 'cork', 'flushSync', 'sendCommand'];

/** What the runtime will do with a value of this type, if that is a guess or a refusal. */
function* doubtAbout(types: Types, type: Type): Inquiry<string | undefined> {
  if (!types.is(type, 'Object', 'Intersection') || (yield* types.isDisposable(type)))
    return undefined;
  const names = new Set((yield* types.members(type)).map(({ name }) => name));
  if (KNOWN.some((name) => names.has(name))) return undefined;
  // A pool's `release` gives back something else.
  if (names.has('acquire')) names.delete('release');
  const offered: string[] = [];
  for (const name of [...FINISHING, ...DOUBTFUL].filter((one) => names.has(one))) {
    if (yield* types.result(yield* types.typeOfMember(type, name))) offered.push(name);
  }
  const [first, second] = offered;
  if (first && DOUBTFUL.includes(first)) {
    // Without any other way, it has been reported as having none.
    const isReported = !(yield* mayClose(types, type));
    return isReported
      ? undefined
      : `The block will throw, because '${first}' may be the way to close this.`;
  }
  if (!second || second === 'flush') return undefined;
  return `The block will call '${first}', which is a guess, because '${second}' may be the way to close this.`;
}

/** `closing(x)`, where `x` has several methods that may close it */
export function* guessedCloses(subject: Subject): Inquiry {
  for (const { manager, cases } of yield* closings(subject)) {
    for (const type of cases) {
      const doubt = yield* doubtAbout(subject.types, type);
      if (!doubt) continue;
      subject.report(
        'guessed-close',
        subject.spanOf(manager),
        `${doubt} Name the right method in a second argument.`,
      );
      break;
    }
  }
}

/** Node's functions, methods and events by which code waits for a stream's end. Any other `await` may leave data behind. */
const ENDINGS = /^(?:pipeline|pipe|pipeTo|finished|finish|close|end)$/;

/** Whether some code names one of those, itself or through a constant such as `promisify(pipeline)`. */
function* namesEnding(subject: Subject, root: ts.Node, followsConstants = true): Inquiry<boolean> {
  const { tree } = subject;
  return yield* some(tree.descendants(root), function* (node) {
    if (tree.is(node, 'StringLiteral')) return ENDINGS.test(node.text);
    if (!tree.is(node, 'Identifier')) return false;
    if (tree.isPropertyName(node)) return ENDINGS.test(node.text);
    const value = followsConstants && constantAt(tree, node);
    if (value && (yield* namesEnding(subject, value, false))) return true;
    return (yield* namesCalled(subject, node)).some((name) => ENDINGS.test(name));
  });
}

/** Whether the body awaits the end of the stream by itself. */
function* isFinishedInside(subject: Subject, item: CheckedItem): Inquiry<boolean> {
  const awaits = subject.tree.only(subject.within(item.inside), 'AwaitExpression');
  const stream = [...item.variables, item.manager];
  return yield* some(
    awaits.filter((node) => subject.mentions(node, stream).length > 0),
    (node) => namesEnding(subject, node),
  );
}

function wrapInAclosing(subject: Subject, { manager }: CheckedItem): Fix | undefined {
  // It loads the parser, which a project without blocks has no need of.
  const { importing } = require('../../fixes/importing') as typeof import('../../fixes/importing');
  const imported = importing(subject.expansion!, 'aclosing');
  const { start, end } = subject.spanOf(manager);
  return (
    imported &&
    fix("Wrap it in 'aclosing'", [
      ...imported.edits,
      insert(start, `${imported.name}(`),
      insert(end, ')'),
    ])
  );
}

/** `async with (createWriteStream(path) as out)` */
export function* unflushedStreams(subject: Subject): Inquiry {
  const { types } = subject;
  for (const item of subject.items.filter(({ block }) => block.async)) {
    const type = yield* types.of(item.manager);
    // One that can be read too, such as a socket, is often done with once its answer has come.
    if (!(yield* types.has(type, 'writableFinished')) || (yield* types.mayHave(type, 'read')))
      continue;
    if ((yield* types.isManager(type)) || !(yield* types.isDisposable(type))) continue;
    if (yield* isFinishedInside(subject, item)) continue;
    subject.report(
      'unflushed-stream',
      subject.spanOf(item.manager),
      "Node disposes of a writable stream by destroying it, which drops what is not yet written. Wrap it in 'aclosing'.",
      wrapInAclosing(subject, item),
    );
  }
}
