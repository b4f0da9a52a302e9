// Builds `ts-with/helpers`, which compiled code imports where the helpers are shared.
import { writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { buildSync } from 'esbuild';

export function buildHelpers() {
  for (const [format, m] of [
    ['cjs', ''],
    ['esm', 'm'],
  ]) {
    buildSync({
      entryPoints: ['runtime/protocol/carried/index.ts'],
      outfile: `dist/helpers/index.${m}js`,
      bundle: true,
      platform: 'node',
      format,
      // A bundler may not lower the syntax of a module that is not the project's.
      target: 'es2017',
    });
    const declarations = Object.keys(
      createRequire(import.meta.url)('../../dist/helpers/index.js'),
    ).map((name) => `export declare function ${name}(...args: unknown[]): any;\n`);
    writeFileSync(`dist/helpers/index.d.${m}ts`, declarations.join(''));
  }
}
