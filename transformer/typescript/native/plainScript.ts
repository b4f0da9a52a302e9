// The checker reads the `branchless` shape. This turns the script that TypeScript 7 makes of it back into
// the PEP's shape. It edits only whole lines, and whatever it leaves still does the right thing.
import type { Names } from '../../core/expansion/names';
import type { LineChange } from '../../core/expansion/sourceMap';
import { idleCode } from '../../core/expansion/template';
import { Lines } from '../../core/syntax/Lines';

export interface PlainScript {
  readonly text: string;
  /** By the numbers that the lines had. */
  readonly changes: ReadonlyMap<number, LineChange>;
}

export function plainScript(script: string, names: Names): PlainScript {
  const lines = new Lines(script);
  const texts = lines.starts.map((start, line) => script.slice(start, lines.starts[line + 1]));
  const changes = new Map<number, LineChange>();

  /** Gives whether each match had its lines to itself. */
  function editAll(pattern: RegExp, edit: (line: number) => void): boolean {
    return [...script.matchAll(pattern)].every(({ 0: code, index }) => {
      const [first, last] = [lines.lineOf(index), lines.lineOf(index + code.length)];
      if (
        texts
          .slice(first, last + 1)
          .join('')
          .trim() !== code
      )
        return false;
      for (let line = first; line <= last; line++) edit(line);
      return true;
    });
  }

  function drop(line: number): void {
    texts[line] = '';
    changes.set(line, 'dropped');
  }

  const [exc, mgr, exit] = ['exc', 'mgr', 'exit'].map(names.local);
  const [finish, swallowed] = [names.helper('finish'), names.helper('swallowed')];
  const condition = `if (${exc}) `;

  /** `await finish(exc, mgr, exit);` becomes `if (exc) await exit.call(mgr, null, null, null);` */
  function branch(line: number): void {
    const text = texts[line]!;
    const [start, name] = [text.search(/\S/), text.indexOf(finish)];
    const call = `${text.slice(start, name)}${exit}.call(${mgr}, null, null, null`;
    texts[line] = text.slice(0, start) + condition + call + text.slice(text.indexOf(')'));
    // What pointed at the helper's name now points at `call`.
    changes.set(
      line,
      (column) => column + condition.length + (column < name ? 0 : `${exit}.`.length),
    );
  }

  const definitionOf = (name: string): RegExp =>
    new RegExp(String.raw`function ${name}\([^}]*}`, 'g');
  if (editAll(idleCode(names), drop)) editAll(definitionOf(swallowed), drop);
  // For an older target, the `await` is a `yield`, and in a generator also a helper's call.
  const finishing = String.raw`(?:await |yield (?:[\w.]*__await\()?)?${finish}\(${exc}, .*;`;
  if (editAll(new RegExp(finishing, 'g'), branch)) editAll(definitionOf(finish), drop);
  return { text: texts.join(''), changes };
}
