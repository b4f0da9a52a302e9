// A project whose lint script checks the layout of its configurations must still pass it after `init`.
import { dirname } from 'node:path';
import type * as Prettier from 'prettier';
import { resolveFrom } from '../../project/peers';
import type { Change, Changes } from './Change';

async function format(change: Change, prettier: typeof Prettier): Promise<void> {
  const settings = await prettier.resolveConfig(change.path, { editorconfig: true });
  const { inferredParser } = await prettier.getFileInfo(change.path, { resolveConfig: false });
  // A `parser` that is meant for the sources would read any file, even TOML, as one of those.
  if (!inferredParser || (settings?.parser ?? inferredParser) !== inferredParser) return;
  const options = { ...settings, filepath: change.path };
  if (change.before === '' || (await prettier.check(change.before, options)))
    change.after = await prettier.format(change.after, options);
}

/** Has the project's own Prettier format each new file, and each changed one that it had formatted. */
export async function keepFormatted(changes: Changes): Promise<void> {
  for (const change of changes.values()) {
    const path = change.isNeeded && resolveFrom(dirname(change.path), 'prettier');
    if (!path) continue;
    try {
      await format(change, require(path) as typeof Prettier);
    } catch {
      // Prettier does not know that kind of file, or cannot load a plugin. The edit is right without it.
    }
  }
}
