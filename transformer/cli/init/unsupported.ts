// The tools that are known not to read blocks, and what to do instead.
import type { Task } from './Task';
import type { Package } from './Package';

interface Unsupported {
  readonly name: string;
  /** Its commands, and any package that shows it to be in use without one. */
  readonly signs: readonly string[];
  readonly advice: string;
  /** The way to run it that rewrites sources. */
  readonly rewrites?: string;
}

const IN_MODULES = `Keep blocks in .ts files that they import, and check those with 'ts-with check'.`;
const ON_OUTPUT = `Run it on the output of 'ts-with build'.`;
const TO_LINTERS = `Have it ignore the files with blocks, and leave those to ESLint or 'ts-with oxlint'.`;
const TO_PRETTIER = 'Have it ignore the files with blocks, and leave those to Prettier.';

function tool(name: string, signs: string, instead: string, rewrites?: string): Unsupported {
  return { name, signs: signs.split(' '), advice: `it cannot read blocks. ${instead}`, rewrites };
}

const UNSUPPORTED: readonly Unsupported[] = [
  {
    name: 'Vue',
    signs: ['vue', 'vue-tsc'],
    advice: `components cannot hold blocks, and vue-tsc cannot read any. ${IN_MODULES}`,
  },
  {
    name: 'Svelte',
    signs: ['svelte', 'svelte-check'],
    advice: `components cannot hold blocks, and svelte-check cannot read any. ${IN_MODULES}`,
  },
  tool('XO', 'xo', TO_LINTERS, 'xo --fix'),
  tool('TSLint', 'tslint', TO_LINTERS, 'tslint --fix'),
  tool('ts-standard', 'ts-standard', TO_LINTERS, 'ts-standard --fix'),
  tool('dprint', 'dprint', TO_PRETTIER, 'dprint fmt'),
  tool('Deno', 'deno', ON_OUTPUT, 'deno fmt'),
  tool('Playwright Test', 'playwright @playwright/test', ON_OUTPUT),
  tool('ncc', 'ncc @vercel/ncc', ON_OUTPUT),
  tool('Wrangler', 'wrangler', `Point its "main" at the output of 'ts-with build'.`),
  tool(
    'tsc6',
    'tsc6',
    `Check with 'ts-with check', which uses TypeScript 7 if that is installed too.`,
  ),
  tool(
    'Astro',
    'astro',
    `Add import tsWith from 'ts-with/vite'; and vite: { plugins: [tsWith()] } to its configuration. Keep blocks in .ts files, and check those with 'ts-with check'.`,
  ),
  tool(
    'esbuild',
    'esbuild',
    `Where a script calls it, add import tsWith from 'ts-with/esbuild'; and plugins: [tsWith()]. Its command line takes no plugins.`,
  ),
  tool(
    'SWC',
    'swc @swc/core',
    `Under a bundler, that bundler's plugin runs first; otherwise use 'ts-with build'.`,
  ),
];

export function unsupportedCommand(name: string): boolean {
  return UNSUPPORTED.some(({ signs }) => signs.includes(name));
}

/** A tool that no script runs may still be run by hand, by an editor or by a commit hook. */
export function unsupportedIn(owner: Package): Task[] {
  return UNSUPPORTED.filter(({ signs }) => signs.some((sign) => owner.uses(sign))).map(
    ({ name, advice, rewrites }) => ({ text: `${name}: ${advice}`, rewrites }),
  );
}
