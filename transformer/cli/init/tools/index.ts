// The tools that have a configuration to edit.
import type ts from 'typescript';
import { isArrayLiteralExpression, isCallExpression } from '../../../core/syntax/parser';
import type { ConfigCode } from '../../../project/configs/ConfigCode';
import { CannotEdit } from '../../../project/configs/ConfigSyntax';
import { editJest, isJestSetUp } from './jest';
import type { Package } from '../Package';

export interface Tool {
  readonly name: string;
  /** Its package, and its command. */
  readonly id: string;
  /** The names of its configuration files. */
  readonly files: RegExp;
  /** Whether package.json may hold its configuration, under `id`. */
  readonly inManifest?: boolean;
  /** The exact lines, for a person to add. */
  readonly advice: string;
  /** The name and text of a configuration, for a project that uses the tool without one. */
  readonly create?: readonly [string, string];
  /** Whether the tool reads TypeScript in that package, if it does not in all. */
  applies?(owner: Package, isNative: boolean): boolean;
  isSetUp?(text: string): boolean;
  edit(code: ConfigCode, config: ts.Node): void;
}

const configFiles = (id: string): RegExp =>
  new RegExp(String.raw`^${id}(?:\.\w+)?\.config(?:\.\w+)?\.(?:[cm]?[jt]s|json)$`);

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
    edit(code, config) {
      // Vitest's projects do not inherit plugins.
      if (/\bprojects\s*:/.test(code.text)) throw new CannotEdit();
      for (const object of new Set(code.objects(config)))
        code.addToList(object, 'plugins', 'tsWith()', 'first');
      code.addImport(`ts-with/${entry}`);
    },
  };
}

function byName(name: string, id: string, files: RegExp, end: 'first' | 'last'): Tool {
  return {
    name,
    id,
    files,
    inManifest: true,
    advice: `add "plugins": ["ts-with/${id}"] to its configuration, ${end} in the list.`,
    edit(code, config) {
      for (const object of new Set(code.objects(config)))
        code.addToList(object, 'plugins', code.string(`ts-with/${id}`), end);
    },
  };
}

const hasViteConfig = (owner: Package): boolean =>
  owner.uses('vite') && owner.configs(configFiles('vite'), 'vite').length > 0;
const hasBabelPreset = (owner: Package): boolean => owner.uses('@babel/preset-typescript');

/** Without ts-jest, Jest leaves TypeScript to Babel, or to what a framework brings. */
export function needsTsJest(owner: Package): boolean {
  const others = ['@babel/preset-typescript', '@swc/jest', 'next'].some((name) => owner.uses(name));
  return owner.uses('jest') && (owner.uses('ts-jest') || !others);
}

export const TOOLS: readonly Tool[] = [
  {
    name: 'Jest',
    id: 'jest',
    files: configFiles('jest'),
    inManifest: true,
    advice: `set preset: 'ts-with', and in any "transform" put 'ts-with/jest' in place of 'ts-jest'.`,
    create: ['jest.config.json', '{ "preset": "ts-with" }\n'],
    applies: (owner, isNative) => !isNative && needsTsJest(owner),
    isSetUp: isJestSetUp,
    edit: (code, config) => code.objects(config).forEach((object) => editJest(code, object)),
  },
  {
    ...bundler('Vite', 'vite', 'vite', true),
    // Vitest needs it installed, and may be all that uses it.
    applies: (owner) => hasViteConfig(owner) || !owner.uses('vitest'),
  },
  {
    ...bundler('Vitest', 'vitest', 'vite', true),
    applies: (owner) =>
      !hasViteConfig(owner) || owner.configs(configFiles('vitest'), 'vitest').length > 0,
  },
  bundler('Rollup', 'rollup', 'rollup', false),
  bundler('Rolldown', 'rolldown', 'rollup', false),
  bundler('webpack', 'webpack', 'webpack', false),
  bundler('Rspack', 'rspack', 'webpack', false),
  { ...bundler('tsup', 'tsup', 'tsup', true), inManifest: true },
  { ...bundler('tsdown', 'tsdown', 'tsdown', true), inManifest: true },
  {
    name: 'Next',
    id: 'next',
    files: configFiles('next'),
    advice: `add import tsWith from 'ts-with/next'; and wrap its configuration: export default tsWith(config);`,
    create: [
      'next.config.mjs',
      `import tsWith from 'ts-with/next';\n\nexport default tsWith({});\n`,
    ],
    edit(code: ConfigCode, config: ts.Node): void {
      code.wrap(config, 'tsWith');
      code.addImport('ts-with/next');
    },
  },
  {
    ...byName('Babel', 'babel', /^(?:\.babelrc(?:\.\w+)?|babel\.config\.\w+)$/, 'first'),
    applies: hasBabelPreset,
  },
  {
    ...byName('Prettier', 'prettier', /^(?:\.prettierrc(?:\.\w+)?|prettier\.config\.\w+)$/, 'last'),
    create: ['.prettierrc', '{ "plugins": ["ts-with/prettier"] }\n'],
  },
  {
    name: 'ESLint',
    id: 'eslint',
    files: /^(?:eslint\.config\.[cm]?[jt]s|\.eslintrc(?:\.\w+)?)$/,
    advice: `in eslint.config.mjs, with ESLint 9 or later, add import tsWith from 'ts-with/eslint'; and end the list with ...tsWith.configs.recommended`,
    applies: (owner, isNative) =>
      !isNative &&
      ['typescript-eslint', '@typescript-eslint/parser', 'eslint-config-next'].some(
        (name) => owner.uses(name) || owner.installed(name),
      ),
    edit(code: ConfigCode, config: ts.Node): void {
      let list = code.plain(config);
      if (isCallExpression(list)) {
        if (!/^(?:defineConfig|\w+\.config)$/.test(code.slice(list.expression)))
          throw new CannotEdit();
        const last = list.arguments.at(-1);
        if (last && isArrayLiteralExpression(last)) list = last;
      }
      if (!isArrayLiteralExpression(list) && !isCallExpression(list)) throw new CannotEdit();
      code.append(list, '...tsWith.configs.recommended');
      code.addImport('ts-with/eslint');
    },
  },
];
