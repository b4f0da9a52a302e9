import { existsSync } from 'node:fs';
import { dirname, join, relative, resolve } from 'node:path';
import { configPathOf, isFile, readText } from '../../project/files';
import { isJson } from '../../core/endings';
import { UserError } from '../../core/UserError';
import { addEntry } from './addEntry';
import type { Changes } from './Change';
import { findBase } from '../../project/configs/findBase';
import { parseLeniently, parseObject } from '../../project/configs/json';
import type { Package } from './Package';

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
  readonly extends?: string | string[];
  readonly compilerOptions?: { plugins?: unknown };
  readonly files?: unknown[];
  readonly include?: unknown[];
  readonly references?: { path: string }[];
}

/** The commands that take a tsconfig.json, and need the entry in it. */
const COMPILERS = ['tspc', 'ts-node', 'typedoc', 'tsup', 'tsup-node', 'tsdown'];

/** The tsconfig.json of a package, and those that its scripts name for a tool that needs the entry. */
export function tsconfigsOf(owner: Package): string[] {
  const forTsNode = owner.commands
    .flatMap(({ before }) => before)
    .flatMap((word) => /^TS_NODE_PROJECT=(.+)/.exec(word)?.[1] ?? [])
    .map((name) => resolve(owner.folder, name));
  const passed = owner.passedTo(COMPILERS, /^(?:-[pPb]|--(?:project|build|tsconfig))$/);
  return [join(owner.folder, 'tsconfig.json'), ...forTsNode, ...passed]
    .map(configPathOf)
    .filter((path) => isJson(path) && isFile(path));
}

/** The file whose `plugins` count for the one at `path`, once the changes are written. */
function sourceOfPlugins(path: string, changes: Changes, chain: string[] = []): string | undefined {
  const config = parseLeniently(changes.get(path)?.after ?? readText(path)) as Config;
  if (config.compilerOptions?.plugins !== undefined) return path;
  return [config.extends ?? []]
    .flat()
    .flatMap((name) => findBase(name, dirname(path)) ?? [])
    .filter((base) => !chain.includes(base))
    .map((base) => sourceOfPlugins(base, changes, [...chain, path]))
    .findLast((source) => source !== undefined);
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
  const source = sourceOfPlugins(path, changes);
  const willInherit = source !== undefined && source !== path && changes.get(source)?.isNeeded;
  if (!onlyReferences && !willInherit) change.after = addEntry(text, name);
  for (const reference of references)
    planEntries(configPathOf(resolve(dirname(path), reference.path)), changes);
}
