// Takes out of a script what `judge` put in.
import { applyEdits, type Edit } from '../../../core/mapping/edits';
import type { Package } from '../Package';
import { hasAliasAndPreview } from '../typescripts';
import { commandsIn, type Command } from './commands';
import { AVA_FLAG, REGISTER } from './runners';

const MIRRORED = ['biome', 'oxfmt', 'oxlint'];

function originalOf({ start, args: [first] }: Command, script: string, owner: Package): Edit[] {
  if (first?.value === 'exec')
    return [{ start, end: first.end + script.slice(first.end).search(/\S|$/), text: '' }];
  // `tsc --noEmit` differs from `check` where a project has references, so that is left to a person.
  const compiler = hasAliasAndPreview(owner) ? 'tsgo' : 'tsc';
  const text = first?.value === 'build' ? compiler : MIRRORED.find((one) => one === first?.value);
  return first && text ? [{ start, end: first.end, text }] : [];
}

function loaderRemovals({ args, end }: Command): Edit[] {
  return args.flatMap((word, i) => {
    const isValue = word.value === REGISTER && args[i - 1]?.value.startsWith('-');
    if (!isValue && word.value !== AVA_FLAG) return [];
    return { start: args[i - (isValue ? 2 : 1)]?.end ?? end, end: word.end, text: '' };
  });
}

export function restoreScript(script: string, owner: Package): string {
  const edits = commandsIn(script, owner).flatMap((command) =>
    command.name === 'ts-with' ? originalOf(command, script, owner) : loaderRemovals(command),
  );
  return applyEdits(script, edits);
}
