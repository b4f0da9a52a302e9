import { relative } from 'node:path';
import { eject } from '../../core/eject/eject';
import { withoutOurRules } from '../../core/eject/lint/ourRules';
import { findBlocks } from '../../core/syntax/findBlocks';
import { Lines } from '../../core/syntax/Lines';
import { UserError } from '../../core/UserError';
import { projectOf, type Project } from '../../project/projectOf';
import { Change, type Changes } from '../init/Change';
import { packageFolderOf } from './dependencies';
import { ProjectLinter } from './ProjectLinter';
import { optionsFor } from './options';
import { outsideObstacle } from './outside';
import { isIn, type FoundSource } from './sources';

interface Conversion {
  /** The files that had blocks. */
  readonly converted: readonly FoundSource[];
  readonly blocks: number;
  /** What is left to do by hand. */
  readonly notes: readonly string[];
}

/** The nearest project, unless it leaves the file to another. */
function ownerOf({ seenAs, project }: FoundSource): Project | undefined {
  const nearest = projectOf(seenAs);
  return nearest?.lists(seenAs) ? nearest : (project ?? nearest);
}

/**
 * Puts the new text of each file into `changes`.
 *
 * @param folders Those of the project's own packages.
 */
export async function convert(
  sources: readonly FoundSource[],
  folders: readonly string[],
  changes: Changes,
): Promise<Conversion> {
  const [errors, converted]: [string[], FoundSource[]] = [[], []];
  let blocks = 0;
  for (const source of sources) {
    const { path, seenAs } = source;
    const { before } = new Change(path);
    const syntax = findBlocks(before, path);
    if (!syntax) {
      const after = isIn(folders, path) ? withoutOurRules(before, path) : before;
      if (after !== before) changes.of(path).after = after;
      continue;
    }
    converted.push(source);
    blocks += syntax.blocks.length;

    const message = outsideObstacle(source, folders);
    const result = message
      ? { obstacles: [{ start: syntax.blocks[0]?.start ?? 0, message }] }
      : eject(before, path, syntax, optionsFor(seenAs, ownerOf(source)));
    if ('code' in result) changes.of(path).after = result.code;
    const lines = new Lines(before);
    for (const { start, message } of 'obstacles' in result ? result.obstacles : []) {
      const { line, column } = lines.locationOf(start);
      errors.push(`${relative('.', path)}(${line + 1},${column + 1}): error: ${message}`);
    }
  }
  if (errors.length > 0)
    throw new UserError(
      `Not every file can be converted, so none was changed.\n${errors.join('\n')}`,
    );

  const linter = new ProjectLinter();
  for (const { path, seenAs } of converted) {
    const folder = packageFolderOf(seenAs, folders);
    if (folder) await linter.keepPassing(changes.of(path), seenAs, folder);
  }
  return { converted, blocks, notes: [...linter.notes] };
}
