// Builds `ts-with/helpers` from the text that an expansion would otherwise carry.
import { mkdirSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { transformSync } from 'esbuild';

export function buildHelpers() {
  const { helpersModule, IMPORTED } = createRequire(import.meta.url)(
    '../dist/transformer/expansion/helperFunctions.js',
  );
  const declarations = Object.values(IMPORTED)
    .flat()
    .map((name) => `export declare function ${name}(...args: unknown[]): any;\n`);
  mkdirSync('dist/helpers');
  for (const [format, m] of [
    ['cjs', ''],
    ['esm', 'm'],
  ]) {
    // A bundler may not lower the syntax of a module that is not the project's.
    const { code } = transformSync(helpersModule(), { loader: 'ts', format, target: 'es2017' });
    writeFileSync(`dist/helpers/index.${m}js`, code);
    writeFileSync(`dist/helpers/index.d.${m}ts`, declarations.join(''));
  }
}
