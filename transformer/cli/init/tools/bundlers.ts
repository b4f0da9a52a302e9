import { CannotEdit } from '../../../project/configs/ConfigSyntax';
import { readText } from '../../../project/files';
import { satisfies } from '../../../project/supported';
import type { Package } from '../Package';
import { setting, wrapping } from './editing';
import { configFiles, type Tool } from './Tool';
import { tooOld } from './versions';

/** It reads files itself, so it needs a compiler that reads blocks, and no plugin of ours. */
const ROLLUP_COMPILER = '@rollup/plugin-typescript';

const EACH_PROJECT = `Vitest's projects do not inherit plugins. Give each one plugins: [tsWith()], with import tsWith from 'ts-with/vite';`;

function conflictIn(text: string): string | undefined {
  // Beside Rollup's own compiler, the plugin for declarations gets the same patched TypeScript.
  const hasBareDts = /rollup-plugin-dts\b/.test(text) && !text.includes(ROLLUP_COMPILER);
  if (hasBareDts || /rollup-plugin-(?:typescript2|ts)\b/.test(text))
    return `its TypeScript plugin reads files itself. Strip types with rollup-plugin-esbuild after ts-with/rollup, and write declarations with 'ts-with build'.`;
  if (/\bts-loader\b/.test(text) && !/transpileOnly\W+true/.test(text))
    return `ts-loader reads files itself. Set transpileOnly: true, and check types with 'ts-with check'.`;
  return undefined;
}

function conflictInVite(text: string): string | undefined {
  const hasProjects = /\b(?:projects|workspace)\s*:\s*["'[]/.test(text) && /\btest\s*:/.test(text);
  return conflictIn(text) ?? (hasProjects && !text.includes('ts-with/') ? EACH_PROJECT : undefined);
}

function bundler(name: string, id: string, entry: string, canCreate: boolean): Tool {
  const line = `import tsWith from 'ts-with/${entry}';`;
  return {
    name,
    id,
    files: configFiles(id),
    advice: `add ${line} and put tsWith() first in its plugins: plugins: [tsWith()]`,
    needsImport: true,
    create: canCreate
      ? [`${id}.config.mjs`, `${line}\n\nexport default { plugins: [tsWith()] };\n`]
      : undefined,
    conflict: conflictIn,
    edit(code, config) {
      for (const object of code.objects(config))
        code.addToList(object, 'plugins', 'tsWith()', 'first');
      code.addImport(`ts-with/${entry}`);
    },
    undo(code, config) {
      for (const object of code.objects(config))
        code.removeFromList(object, 'plugins', /^tsWith\(\)$/);
      code.removeImport();
    },
  };
}

export function hasRollupCompiler(owner: Package): boolean {
  const configs = owner.configs(configFiles('rollup'), 'rollup');
  return configs.some((path) => readText(path).includes(ROLLUP_COMPILER));
}

const hasConfig = (owner: Package, id: string): boolean =>
  owner.configs(configFiles(id), id).length > 0;

/** Without a configuration of its own, Vitest takes Vite's. */
const vitestTakesVite = (owner: Package): boolean =>
  hasConfig(owner, 'vite') && !hasConfig(owner, 'vitest');

const VITE: Tool = {
  ...bundler('Vite', 'vite', 'vite', true),
  commands: ['vitest'],
  conflict: conflictInVite,
  // Vitest needs it installed, and may be all that uses it.
  applies: (owner) =>
    hasConfig(owner, 'vite') ||
    !owner.uses('vitest') ||
    owner.commands.some(({ name }) => name === 'vite'),
};

const WORKSPACE_FILES = /^vitest\.(?:workspace|projects)\.\w+$/;

const hasWorkspaceFile = (owner: Package): boolean => owner.configs(WORKSPACE_FILES, '').length > 0;

/** Up to Vitest 3, such a file lists the projects. */
const VITEST_WORKSPACE: Tool = {
  name: 'Vitest',
  id: 'vitest',
  files: WORKSPACE_FILES,
  advice: EACH_PROJECT,
  applies: hasWorkspaceFile,
  edit() {
    throw new CannotEdit();
  },
  undo() {},
};

const UNBUILD_HOOK = `{ 'rollup:options': (_context, options) => { options.plugins.unshift(tsWith()); } }`;
const UNBUILD_IMPORT = `import tsWith from 'ts-with/rollup';`;

/** It has no list of plugins, only a hook that is given Rollup's. */
const UNBUILD: Tool = {
  name: 'unbuild',
  id: 'unbuild',
  files: /^build\.config\.(?:[cm]?[jt]s|json)$/,
  manifestKey: 'unbuild',
  advice: `add ${UNBUILD_IMPORT} and hooks: ${UNBUILD_HOOK}`,
  needsImport: true,
  create: ['build.config.mjs', `${UNBUILD_IMPORT}\n\nexport default { hooks: ${UNBUILD_HOOK} };\n`],
  applies: (owner) => owner.has('unbuild'),
  conflict: (text) =>
    /\bmkdist\b|\binput["']?\s*:\s*["'][^"']*\/["']|\bentries["']?\s*:\s*\[[^\]]*\/["']/.test(text)
      ? `mkdist, which builds an entry that is a folder, cannot read blocks. Build those with 'ts-with build'.`
      : undefined,
  ...setting('hooks', UNBUILD_HOOK, 'ts-with/rollup'),
};

const NEXT: Tool = {
  name: 'Next',
  id: 'next',
  files: configFiles('next'),
  advice: `add import tsWith from 'ts-with/next'; and wrap its configuration: export default tsWith(config);`,
  needsImport: true,
  create: ['next.config.mjs', `import tsWith from 'ts-with/next';\n\nexport default tsWith({});\n`],
  obstacle: (owner) => tooOld(owner, 'next'),
  ...wrapping('ts-with/next'),
};

export const BUNDLERS: readonly Tool[] = [
  VITE,
  {
    ...bundler('Vitest', 'vitest', 'vite', true),
    conflict: conflictInVite,
    inherits: (owner) => satisfies(owner.version('vitest') ?? '5.0.0', '<5'),
    applies: (owner) => !vitestTakesVite(owner) && !hasWorkspaceFile(owner),
  },
  VITEST_WORKSPACE,
  {
    ...bundler('Rollup', 'rollup', 'rollup', false),
    isSetUp: (text) => text.includes('ts-with/') || text.includes(ROLLUP_COMPILER),
  },
  bundler('Rolldown', 'rolldown', 'rollup', false),
  {
    ...bundler('webpack', 'webpack', 'webpack', false),
    commands: ['webpack-cli'],
    obstacle: (owner) => tooOld(owner, 'webpack'),
  },
  bundler('Rspack', 'rspack', 'webpack', false),
  { ...bundler('tsup', 'tsup', 'tsup', true), commands: ['tsup-node'], manifestKey: 'tsup' },
  { ...bundler('tsdown', 'tsdown', 'tsdown', true), manifestKey: 'tsdown' },
  UNBUILD,
  NEXT,
];
