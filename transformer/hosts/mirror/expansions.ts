// What a linter gets: the expansion, in which names have their true scopes, uses and types.
import { diffWordsWithSpace } from 'diff';
import { DELIBERATE_ERROR, Expansion } from '../../core/expansion/Expansion';
import { idleCode } from '../../core/expansion/template';
import { applyEdits, restoreEdits, type Edit } from '../../core/mapping/edits';
import { FileMap } from '../../core/mapping/FileMap';
import { Declined, type StandIn, type StandIns } from './Mirror';

export function expand(source: string, path: string): Expansion | undefined {
  return Expansion.of(source, path, { shape: 'typed' });
}

function editsBetween(before: string, after: string): Edit[] {
  const edits: Edit[] = [];
  let position = 0;
  for (const { value, added, removed } of diffWordsWithSpace(before, after)) {
    const end = added ? position : position + value.length;
    if (added || removed) {
      const joined = edits.at(-1)?.end === position ? edits.pop() : undefined;
      const text = (joined?.text ?? '') + (added ? value : '');
      edits.push({ start: joined?.start ?? position, end, text });
    }
    position = end;
  }
  return edits;
}

/** The user's text with the fixes that were made in `code`: all of them, or none. */
function withFixes(expansion: Expansion, code: string, fixed: string): string {
  const { source, helpersStart } = expansion;
  const edits = editsBetween(code, fixed).filter(({ start }) => start < helpersStart);
  if (edits.length === 0) return source;
  const map = new FileMap(expansion);
  const restored = restoreEdits(edits, map, map);
  if (!restored) throw new Declined('was not fixed: a fix would change a with-block.');
  return applyEdits(source, restored);
}

export interface Needs {
  /** Only a type checker has a use for the helpers, which are longer than most files. */
  readonly needsHelpers: boolean;
}

export function standInFor(
  source: string,
  expansion: Expansion | undefined,
  needs: Needs,
): StandIn {
  if (!expansion) return { text: source, restore: (fixed) => fixed };
  // A malformed block must give some report, for its own to replace.
  if (expansion.problems.length > 0) return { text: DELIBERATE_ERROR, restore: () => source };
  const text = expansion.code.slice(0, needs.needsHelpers ? undefined : expansion.helpersStart);
  return { text, restore: (fixed) => withFixes(expansion, text, fixed) };
}

export function expansionsFor(needs: Needs): StandIns {
  return (source, path) => standInFor(source, expand(source, path), needs);
}

/** `code` as it would be if no manager could swallow an error, with every character in its place. */
export function neverSwallowing(code: string, { names }: Expansion): string {
  const call = names.helper('swallowed');
  return code.replace(idleCode(names), (idle) =>
    idle.replace(call, 'throw'.padEnd(call.length)).replace('case false', 'default   '),
  );
}
