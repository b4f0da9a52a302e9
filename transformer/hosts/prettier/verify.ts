import type { Block } from '../../core/syntax/block';
import { errorAt } from './errors';
import { firstChanged } from '../../core/mapping/outline';
import { read } from './read';

/**
 * Where an angle block ends can depend on layout, and some layout is not this plugin's to choose,
 * such as that of ignored code. Refuses an output in which the blocks would read differently.
 */
export function verify(
  source: string,
  before: readonly Block[],
  output: string,
  filepath: string | undefined,
): void {
  const syntax = read(output, filepath);
  const after = syntax?.blocks ?? [];
  const fault = syntax?.problems[0] ?? syntax?.errors[0];
  const changed = firstChanged(before, after);
  if (!fault && !changed) return;
  const faulty = before[after.findLastIndex(({ start }) => start <= (fault?.start ?? -1))];
  const { keywords } = changed ?? faulty ?? before[0]!;
  const message = "Formatting would change how this with-block is read. Write it with '{ }'.";
  throw errorAt(source, keywords, message);
}
