import { existsSync } from 'node:fs';
import { dirname, relative, resolve } from 'node:path';
import { configPathOf } from '../../project/files';
import { UserError } from '../../core/UserError';
import { addEntry } from './addEntry';
import type { Changes } from './Change';
import { parseObject } from '../../project/configs/json';

export const NEW_CONFIG = `{
  "compilerOptions": {
    "target": "es2022",
    "module": "nodenext",
    "strict": true,
    "sourceMap": true
  }
}
`;

interface Config {
  readonly files?: unknown[];
  readonly include?: unknown[];
  readonly references?: { path: string }[];
}

/** Gives the config at `path`, and those that it references, the entry. */
export function planEntries(path: string, changes: Changes): void {
  if (changes.has(path)) return;
  const name = relative('.', path);
  if (!existsSync(path)) throw new UserError(`There is no '${name}'.`);
  const change = changes.of(path);
  const text = change.before.trim() === '' ? '{\n}\n' : change.before;
  const { files, include, references = [] } = parseObject(text, name) as Config;
  const onlyReferences = files?.length === 0 && !include?.length && references.length > 0;
  if (!onlyReferences) change.after = addEntry(text, name);
  for (const reference of references)
    planEntries(configPathOf(resolve(dirname(path), reference.path)), changes);
}
