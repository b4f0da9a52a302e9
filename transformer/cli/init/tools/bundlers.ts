import { isCallExpression } from '../../../core/syntax/parser';
import { CannotEdit } from '../../../project/configs/ConfigSyntax';
import { readText } from '../../../project/files';
import { satisfies } from '../../../project/supported';
import type { Package } from '../Package';
import { configFiles, type Tool } from './Tool';
import { tooOld } from './versions';

function conflictIn(text: string): string | undefined {
  if (/rollup-plugin-(?:typescript2|ts|dts)\b/.test(text))
    return `its TypeScript plugin reads files itself. Strip types with rollup-plugin-esbuild after ts-with/rollup, and write declarations with 'ts-with build'.`;
  if (/\bts-loader\b/.test(text) && !/transpileOnly\W+true/.test(text))
    return `ts-loader reads files itself. Set transpileOnly: true, and check types with 'ts-with check'.`;
  return undefined;
}

function bundler(name: string, id: string, entry: string, canCreate: boolean): Tool {
  const line = `import tsWith from 'ts-with/${entry}';`;
  return {
    name,
    id,
    files: configFiles(id),
    advice: `add ${line} and put tsWith() first in its plugins: plugins: [tsWith()]`,
    create: canCreate
      ? [`${id}.config.mjs`, `${line}\n\nexport default { plugins: [tsWith()] };\n`]
      : undefined,
    conflict: conflictIn,
    edit(code, config) {
      // Vitest's projects do not inherit plugins.
      if (/\bprojects\s*:/.test(code.text)) throw new CannotEdit();
      for (const object of new Set(code.objects(config)))
        code.addToList(object, 'plugins', 'tsWith()', 'first');
      code.addImport(`ts-with/${entry}`);
    },
    undo(code, config) {
      for (const object of new Set(code.objects(config)))
        code.removeFromList(object, 'plugins', /^tsWith\(\)$/);
      code.removeImport();
    },
  };
}

/** It reads files itself, so it needs a compiler that reads blocks, and no plugin of ours. */
const ROLLUP_COMPILER = '@rollup/plugin-typescript';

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
  // Vitest needs it installed, and may be all that uses it.
  applies: (owner) =>
    hasConfig(owner, 'vite') ||
    !owner.uses('vitest') ||
    owner.commands.some(({ name }) => name === 'vite'),
};

const NEXT: Tool = {
  name: 'Next',
  id: 'next',
  files: configFiles('next'),
  advice: `add import tsWith from 'ts-with/next'; and wrap its configuration: export default tsWith(config);`,
  create: ['next.config.mjs', `import tsWith from 'ts-with/next';\n\nexport default tsWith({});\n`],
  obstacle: (owner) => tooOld(owner, 'next'),
  edit(code, config) {
    code.wrap(config, 'tsWith');
    code.addImport('ts-with/next');
  },
  undo(code, config) {
    if (isCallExpression(config) && code.slice(config.expression) === 'tsWith') code.unwrap(config);
    code.removeImport();
  },
};

export const BUNDLERS: readonly Tool[] = [
  VITE,
  {
    ...bundler('Vitest', 'vitest', 'vite', true),
    inherits: (owner) => satisfies(owner.version('vitest') ?? '5.0.0', '<5'),
    applies: (owner) => !vitestTakesVite(owner),
  },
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
  NEXT,
];
