// TypeScript 5 and 6 list a project's files without telling which folders they have read.
import { join, parse, resolve, sep } from 'node:path';
import { isPassedOver, realPathOf } from '../../../project/files';
import type { ReadRecorder } from './ReadRecorder';

const WILDCARD = /[*?]/;

/**
 * Lists every folder in which `includes` could match a file. To list too many costs only a compilation, so
 * a wildcard is taken to match any folder, and only a folder that is excluded by its name is left out.
 */
export function recordFolders(
  recorder: ReadRecorder,
  base: string,
  includes: readonly string[] = ['**/*'],
  excludes: readonly string[] = [],
): void {
  const absolute = (pattern: string): string => resolve(base, pattern.replaceAll('\\', '/'));
  const excluded = new Set(excludes.map((one) => absolute(one.replace(/\/\*\*(?:\/\*)?$/, ''))));

  /** @param above The real paths that `**` has passed through, to which a link may lead back. */
  function walk(folder: string, parts: readonly string[], above: readonly string[] = []): void {
    const [part = '', ...rest] = parts;
    if (excluded.has(folder)) return;
    if (rest.length > 0 && !WILDCARD.test(part)) return walk(join(folder, part), rest);
    const { directories } = recorder.ask('entries', folder);
    if (part === '**') {
      const real = realPathOf(folder);
      if (above.includes(real)) return;
      if (rest.length > 1) walk(folder, rest);
      for (const name of directories)
        if (!isPassedOver(name)) walk(join(folder, name), parts, [...above, real]);
    } else if (rest.length > 0) {
      for (const name of directories) walk(join(folder, name), rest);
    }
  }

  for (const pattern of includes.map(absolute)) {
    const { root, base: last } = parse(pattern);
    const parts = pattern.slice(root.length).split(sep);
    if (last.includes('.') || WILDCARD.test(last)) walk(root, parts);
    // It may name a whole folder.
    if (!WILDCARD.test(last)) walk(root, [...parts, '**', '*']);
  }
}
