// The quick fix that changes the order of a head.
import { fix, type Fix } from '../../fixes/Fix';
import type { CheckedItem } from '../Code';
import type { Subject } from '../Subject';

/** For two items of one head, where `item` needs nothing that is bound from `earlier` on. Those between keep their order. */
export function moveBefore(
  subject: Subject,
  item: CheckedItem,
  earlier: CheckedItem | undefined,
  title: string,
): Fix | undefined {
  if (earlier?.block !== item.block) return undefined;
  const passed = subject.items.filter(
    ({ block, span }) =>
      block === item.block && span.start >= earlier.span.start && span.start < item.span.start,
  );
  const mayBeNeeded = ({ hasTarget, binding, variables }: CheckedItem): boolean =>
    (hasTarget && !binding) || subject.mentions(item.manager, variables).length > 0;
  if (passed.some(mayBeNeeded)) return undefined;
  const texts = [item, ...passed].map(({ span }) => subject.textOf(span));
  return fix(
    title,
    [...passed, item].map(({ span }, index) => ({ ...span, text: texts[index]! })),
  );
}
