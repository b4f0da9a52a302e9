// Builds `ts-with/helpers`, which compiled code imports where the helpers are shared.
import { readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { buildSync } from 'esbuild';
import ts from 'typescript';

export function buildHelpers() {
  buildSync({
    entryPoints: ['runtime/protocol/carried/index.ts'],
    outfile: 'dist/helpers/index.mjs',
    bundle: true,
    format: 'esm',
    // A bundler may not lower the syntax of a module that is not the project's.
    target: 'es2017',
  });
  // esbuild's CommonJS exports are getters, which make an `async with` a fifth slower on Node 20.
  const { outputText } = ts.transpileModule(readFileSync('dist/helpers/index.mjs', 'utf8'), {
    compilerOptions: { target: ts.ScriptTarget.ES2017, module: ts.ModuleKind.CommonJS },
  });
  writeFileSync('dist/helpers/index.js', outputText);

  const declarations = Object.keys(createRequire(import.meta.url)('../../dist/helpers/index.js'))
    .sort()
    .map((name) => `export declare function ${name}(...args: unknown[]): any;\n`);
  for (const ending of ['ts', 'mts'])
    writeFileSync(`dist/helpers/index.d.${ending}`, declarations.join(''));
}
