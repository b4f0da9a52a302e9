// What only a person can decide.
import { needsTsJest } from './tools';
import type { Package } from './Package';

const IN_MODULES = 'Keep blocks in .ts files that they import.';

const NOTES: Record<string, string> = {
  esbuild: `esbuild: where a script calls it, add import tsWith from 'ts-with/esbuild'; and plugins: [tsWith()]. Its command line takes no plugins.`,
  next: `Next: it reads page, layout, route and proxy files before any loader. Keep blocks in modules that they import.`,
  tsx: `tsx: it cannot read blocks. Use 'ts-with run <file>', or 'node --watch --import ts-with/register <file>'.`,
  vue: `Vue: components cannot hold blocks, and vue-tsc cannot read any. ${IN_MODULES} Check those with 'ts-with check'.`,
  svelte: `Svelte: components cannot hold blocks, and svelte-check cannot read any. ${IN_MODULES} Check those with 'ts-with check'.`,
  '@biomejs/biome': `Biome: it cannot read blocks. Leave files with blocks to Prettier, and to ESLint or 'ts-with oxlint'.`,
  oxfmt: `oxfmt: it cannot read blocks. Leave files with blocks to Prettier.`,
  '@playwright/test': `Playwright Test: it cannot read blocks. Run it on the output of 'ts-with build'.`,
  '@swc/core': `SWC: it cannot read blocks. Under a bundler, that bundler's plugin runs first; otherwise use 'ts-with build'.`,
  '@rollup/plugin-typescript': `@rollup/plugin-typescript: it reads files itself. Use rollup-plugin-esbuild after ts-with/rollup.`,
  'ts-loader': `ts-loader: set transpileOnly: true, and check types with 'ts-with check'.`,
};

export function notesOn(owner: Package, isNative: boolean): string[] {
  const usesJest = owner.uses('jest');
  return [
    ...Object.entries(NOTES).map(([name, note]) => owner.uses(name) && note),
    usesJest &&
      isNative &&
      needsTsJest(owner) &&
      `Jest: ts-jest does not run on TypeScript 7. Use Vitest, or run Jest on the output of 'ts-with build'.`,
    usesJest &&
      !needsTsJest(owner) &&
      !owner.uses('@babel/preset-typescript') &&
      `Jest: SWC cannot read blocks. Install ts-jest and ts-patch, and set preset: 'ts-with'.`,
    isNative &&
      owner.uses('eslint') &&
      `ESLint: typescript-eslint does not run on TypeScript 7. Use 'ts-with oxlint'.`,
  ].filter((note) => note !== false);
}
