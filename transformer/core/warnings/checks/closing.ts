// Things that a block does not close in the way that their author expects.
import { fix, insert, type Fix } from '../../fixes/Fix';
import { ask, some, type Inquiry, type Type } from '../compiler';
import { usesOf, type Item } from '../items';
import { enteredManagers } from '../stacks';
import type { Subject } from '../Subject';
import { descendants } from '../Tree';
import type { Types } from '../Types';

/** A member for each way that runtime/managers/closing has. A test compares the two. */
const WAYS = new Set([
  ...'aclose close return release quit end destroy'.split(' '),
  ...'dispose unsubscribe disconnect stop $disconnect terminate'.split(' '),
  ...'kill cancel getWriter bodyUsed readable'.split(' '),
]);

function* mayClose(types: Types, type: Type): Inquiry<boolean> {
  if (types.is(type, 'StringLike', 'NumberLike', 'BigIntLike', 'BooleanLike')) return false;
  if (!types.is(type, 'Object', 'Intersection')) return true;
  const names = (yield* types.members(type)).map(({ name }) => name);
  if (names.some((name) => WAYS.has(name)) || (yield* types.isDisposable(type))) return true;
  // `object`, a record or an iterable says too little about the value.
  const isVague = names.every((name) => /^__@(?:iterator|asyncIterator)\b/.test(name));
  return isVague && (yield* types.signatures(type)).length === 0;
}

/** `closing(x)`, where `x` has no way to close */
export function* nothingToClose(subject: Subject): Inquiry {
  const { types } = subject;
  for (const manager of yield* enteredManagers(subject)) {
    const type = yield* types.of(manager);
    if (!(yield* types.member(type, '__closes__'))) continue;
    const bound = yield* types.result(yield* types.typeOfMember(type, '__aenter__'));
    const thing = yield* types.awaited(bound!);
    const cases = (yield* types.cases(thing)).filter((one) => !types.is(one, 'Null', 'Undefined'));
    if (cases.length === 0 || (yield* some(cases, (one) => mayClose(types, one)))) continue;
    subject.report(
      'nothing-to-close',
      subject.spanOf(manager),
      `The type '${yield* ask(types.checker.typeToString(thing))}' has no method that closes it, so nothing will be closed. ` +
        "Name the method in a second argument, or write 'defer(() => ...)'.",
    );
  }
}

/** Whether the body awaits the end of the stream by itself. */
function isFinishedInside({ tree }: Subject, item: Item): boolean {
  const name = tree.nameOf(tree.bare(item.manager));
  const uses = [...usesOf(tree, item), ...tree.mentions(item.inside, name ? [name] : [])];
  const awaits = tree.only(descendants(item.inside), 'AwaitExpression');
  return awaits.some((node) => {
    const parts = descendants(node);
    const words = parts.map((part) =>
      tree.is(part, 'Identifier', 'StringLiteral') ? part.text : '',
    );
    return (
      uses.some((use) => parts.includes(use)) &&
      words.some((word) => /^(?:pipe|finish|close|end)/.test(word))
    );
  });
}

function wrapInAclosing(subject: Subject, { manager }: Item): Fix | undefined {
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
  for (const item of subject.items.filter(({ isAsync }) => isAsync)) {
    const type = yield* types.of(item.manager);
    // One that can be read too, such as a socket, is often done with once its answer has come.
    if (!(yield* types.has(type, 'writableFinished')) || (yield* types.mayHave(type, 'read')))
      continue;
    if ((yield* types.isManager(type)) || !(yield* types.isDisposable(type))) continue;
    if (isFinishedInside(subject, item)) continue;
    subject.report(
      'unflushed-stream',
      subject.spanOf(item.manager),
      "Node disposes of a writable stream by destroying it, which drops what is not yet written. Wrap it in 'aclosing'.",
      wrapInAclosing(subject, item),
    );
  }
}
