// The limits of tools that `init` sets up.
import { relative } from 'node:path';
import { isCode, isExpandable } from '../../core/endings';
import { readIfThere, typeScriptFiles } from '../../project/files';
import { findSource } from '../../project/findSource';
import { specifiersIn } from '../eject/imported';
import type { Task } from './Task';
import type { Package } from './Package';
import { TOOLS } from './tools';
import { configsOf } from './tools/editing';

const byItself = (name: string, command: string, harm: string): string =>
  `${name}: by itself it ${harm}. Run it as 'ts-with ${command}' in commit hooks and CI too, and do not let its editor extension change a file with blocks. See node_modules/ts-with/docs/editors.md`;

function importsOf(path: string): string[] {
  return specifiersIn(readIfThere(path) ?? '', path);
}

/** A tool has loaded its configuration before any plugin that this names. */
function earlySources(owner: Package): string[] {
  const configs = new Set(TOOLS.flatMap((tool) => configsOf(tool, owner)).filter(isCode));
  return [...configs].flatMap((config) =>
    importsOf(config)
      .flatMap((specifier) => findSource(specifier, config, []) ?? [])
      .filter((path) => isExpandable(path) && !configs.has(path))
      .map(
        (path) =>
          `${relative('.', config)} imports ${relative('.', path)}, which its tool loads without plugins. Keep blocks out of that file, and out of those that it imports.`,
      ),
  );
}

/** In a workspace it finds the root's copy, but not once it is published. */
function unlistedRuntime(owner: Package): string | false {
  if (owner === owner.root || owner.manifest.private || owner.declared('ts-with')) return false;
  const isRuntime = (name: string): boolean =>
    /^ts-with(?:\/(?:node|operators|blocks))?$/.test(name);
  const user = typeScriptFiles(owner.folder).find(
    (path) => readIfThere(path)?.includes('ts-with') && importsOf(path).some(isRuntime),
  );
  return (
    !!user &&
    `${relative('.', user)} imports ts-with. Add that to the "dependencies" of ${relative('.', owner.manifestPath)}, or the package will fail where it is installed.`
  );
}

export function notesOn(owner: Package): Task[] {
  const notes = [
    owner.uses('next') &&
      'Next: it reads its special files, such as page, layout and route, before any loader. Keep blocks in modules that they import.',
    owner.uses('nyc') &&
      owner.manifest.type === 'module' &&
      'nyc: it cannot measure ES modules, and reports no coverage for them. Use c8.',
    owner.uses('@biomejs/biome') && byItself('Biome', 'biome', 'misreads blocks'),
    owner.uses('oxfmt') && byItself('oxfmt', 'oxfmt', 'rewrites the heads of blocks'),
    unlistedRuntime(owner),
    ...earlySources(owner),
  ];
  return notes.filter((text) => text !== false).map((text) => ({ text }));
}
