// The tools whose configurations name a plugin.
import { resolve } from 'node:path';
import { SOURCE_GLOB } from '../../../core/endings';
import { CannotEdit } from '../../../project/configs/ConfigSyntax';
import { isFile, readText } from '../../../project/files';
import type { Package } from '../Package';
import { configFiles, type Tool } from './Tool';
import { tooOld } from './versions';

function byName(name: string, id: string, files: RegExp, end: 'first' | 'last'): Tool {
  const ours = new RegExp(String.raw`^(?:require(?:\.resolve)?\()?["']ts-with/${id}["']\)?$`);
  return {
    name,
    id,
    files,
    manifestKey: id,
    inherits: () => true,
    advice: `add "plugins": ["ts-with/${id}"] to its configuration, ${end} in the list.`,
    edit(code, config) {
      for (const object of code.objects(config))
        code.addToList(object, 'plugins', code.string(`ts-with/${id}`), end);
    },
    undo(code, config) {
      for (const object of code.objects(config)) code.removeFromList(object, 'plugins', ours);
    },
  };
}

/** Those that Jest's configuration gives to babel-jest. */
function babelConfigsOfJest(owner: Package): string[] {
  return owner
    .configs(configFiles('jest'), 'jest')
    .flatMap((path) => [...readText(path).matchAll(/\bconfigFile["']?\s*:\s*["']([^"']+)/g)])
    .map(([, name]) => resolve(owner.folder, name!))
    .filter(isFile);
}

export const BABEL: Tool = {
  ...byName('Babel', 'babel', /^(?:\.babelrc(?:\.\w+)?|babel\.config\.\w+)$/, 'first'),
  commands: ['jest'],
  namedConfigs: babelConfigsOfJest,
  applies: (owner) =>
    owner.has('@babel/preset-typescript') || owner.has('@babel/plugin-transform-typescript'),
};

/** Prettier gives a file to one plugin alone. */
function prettierConflict(text: string): string | undefined {
  if (text.includes('plugin-oxc') && !/\bparser["']?\s*:\s*["']?typescript/.test(text))
    return `the parser of @prettier/plugin-oxc cannot read blocks. Add "overrides": [{ "files": "${SOURCE_GLOB}", "options": { "parser": "typescript" } }]`;
  const lists = text.match(/\bplugins["']?\s*:\s*(?:\[[^\]]*|(?:\s*- .*)+)/g) ?? [];
  const endsWithOurs = (list: string): boolean => /ts-with\/prettier\W*$|\btsWith\W*$/.test(list);
  const hasOwnList = /\boverrides\b[^]*\boptions["']?\s*:\s*\{[^}]*\bplugins\b/.test(text);
  if ((hasOwnList || text.includes('ts-with/')) && !lists.every(endsWithOurs))
    return `"ts-with/prettier" must come last in every list of plugins, also under "overrides".`;
  return undefined;
}

const PRETTIER: Tool = {
  ...byName('Prettier', 'prettier', /^(?:\.prettierrc(?:\.\w+)?|prettier\.config\.\w+)$/, 'last'),
  rewrites: 'prettier --write',
  conflict: prettierConflict,
  obstacle: (owner) => tooOld(owner, 'prettier'),
};

export const PRETTIER_BY_NAME: Tool = {
  ...PRETTIER,
  create: ['.prettierrc', '{ "plugins": ["ts-with/prettier"] }\n'],
  yamlLine: 'plugins: [ts-with/prettier]',
  applies: (owner) => !owner.hasPlugAndPlay,
};

// The build would take the whole call, in one piece, for an import of ours.
const requiring = (quoted: string): string => `require(${quoted})`;
const REQUIRED = `plugins: [${requiring("'ts-with/prettier'")}]`;

/** Under Yarn's Plug'n'Play, Prettier finds no plugin by its name, and may be unable to import one by its path. */
export const PRETTIER_REQUIRED: Tool = {
  ...PRETTIER,
  advice: `Plug'n'Play hides a plugin's name from it, so have its settings in a prettier.config.cjs, with ${REQUIRED}`,
  create: ['prettier.config.cjs', `module.exports = { ${REQUIRED} };\n`],
  applies: (owner) => owner.hasPlugAndPlay,
  isSetUp: (text) => /(?:\(|from )["']ts-with\/prettier/.test(text),
  edit(code, config) {
    const isCommonJs = !code.isJson && code.text.includes('module.exports');
    if (!isCommonJs || code.text.includes('ts-with/prettier')) throw new CannotEdit();
    const plugin = requiring(code.string('ts-with/prettier'));
    for (const object of code.objects(config)) code.addToList(object, 'plugins', plugin, 'last');
  },
};
