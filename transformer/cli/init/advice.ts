import { existsSync, readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { getNodeValue } from 'jsonc-parser';
import { readText } from '../../files';
import { supportOf } from '../../typescriptVersions';
import { parseObject } from './jsonText';

interface Tool {
  readonly packages: readonly string[];
  /** The names of its configuration files. */
  readonly files: RegExp;
  /** Its key in package.json, if it can be configured there. */
  readonly key?: string;
  readonly advice: string;
}

const bundler = (name: string, label: string): Tool => ({
  packages: [name],
  files: new RegExp(`^${name}\\.config\\.`),
  advice: `${label}: import tsWith from 'ts-with/${name}', and put tsWith() first in its plugins.`,
});

const TOOLS: readonly Tool[] = [
  {
    ...bundler('vite', 'Vite and Vitest'),
    packages: ['vite', 'vitest'],
    files: /^vite(st)?\.config\./,
  },
  bundler('esbuild', 'esbuild'),
  bundler('rollup', 'Rollup'),
  bundler('webpack', 'webpack'),
  {
    packages: ['prettier'],
    files: /^(\.prettierrc|prettier\.config\.)/,
    key: 'prettier',
    advice: `Prettier: add "plugins": ["ts-with/prettier"] to its configuration. Without that it can change what a block means.`,
  },
  {
    packages: ['eslint'],
    files: /^eslint\.config\./,
    advice: `ESLint: import tsWith from 'ts-with/eslint', and put ...tsWith.configs.recommended after typescript-eslint's configs.`,
  },
];

const JEST: Tool = {
  packages: ['jest'],
  files: /^jest\.config\./,
  key: 'jest',
  advice: `Jest: set preset: 'ts-with' in its configuration.`,
};

type Manifest = Record<string, Record<string, unknown> | undefined>;

function readManifest(path: string): Manifest {
  return existsSync(path) ? (getNodeValue(parseObject(readText(path), path)) as Manifest) : {};
}

/** Looks only where the project itself would, and so never finds a copy that ts-with can see. */
function installedVersion(name: string, folder: string): string | undefined {
  const version = readManifest(join(folder, 'node_modules', name, 'package.json'))
    .version as unknown;
  const parent = join(folder, '..');
  return (
    (version as string | undefined) ??
    (parent === folder ? undefined : installedVersion(name, parent))
  );
}

/** What is left to install and configure in the project in `folder`, a step to a line. */
export function advice(folder: string): string[] {
  const manifest = readManifest(join(folder, 'package.json'));
  const declared = { ...manifest.dependencies, ...manifest.devDependencies };
  const files = readdirSync(folder).filter((name) =>
    statSync(join(folder, name), { throwIfNoEntry: false })?.isFile(),
  );
  const uses = (tool: Tool): boolean =>
    tool.packages.some((name) => name in declared) || files.some((name) => tool.files.test(name));
  const isSetUp = (tool: Tool): boolean =>
    JSON.stringify(manifest[tool.key ?? ''] ?? '').includes('ts-with') ||
    files.some((name) => tool.files.test(name) && readText(join(folder, name)).includes('ts-with'));

  const version =
    installedVersion('typescript', folder) ?? /\d[\d.]*/.exec(String(declared.typescript))?.[0];
  const { isSupported, isNative: native, packages } = supportOf(version ?? '6');
  const wanted = ['ts-with', ...packages, ...(uses(JEST) && !native ? ['ts-jest'] : [])];
  const missing = wanted.filter(
    (spec) =>
      (!isSupported && spec.startsWith('typescript')) ||
      !installedVersion(spec.split('@')[0]!, folder),
  );

  return [
    missing.length > 0 && `Install: npm install --save-dev ${missing.join(' ')}`,
    native
      ? `Build with 'ts-with build' and check with 'ts-with check': ts-patch cannot patch TypeScript ${version}.`
      : `Build with 'tspc' in place of 'tsc', or with 'ts-with build'.`,
    native
      ? 'Editor: the TypeScript 7 language server loads no plugins, so use the TypeScript 5.9 or 6 server.'
      : `Editor: use the project's TypeScript. In VS Code: "TypeScript: Select TypeScript Version", then "Use Workspace Version".`,
    native &&
      uses(JEST) &&
      `Jest: ts-jest does not run on TypeScript 7. Use Vitest, or run Jest on the output of 'ts-with build'.`,
    ...[...(native ? [] : [JEST]), ...TOOLS]
      .filter((tool) => uses(tool) && !isSetUp(tool))
      .map((tool) => tool.advice),
  ].filter((step) => step !== false);
}
