// Bundles each entry point of the runtime into one file, because Node spends most of an import on finding
// and opening files. Rollup keeps the names, the comments and the layout, so stack traces stay readable.
// A module that two entry points use is in both bundles, so it may keep no state of its own.
import { dirname, resolve } from 'node:path';
import { rollup } from 'rollup';
import ts from 'typescript';

/** The name of each bundle in `dist/runtime`, and its source without the ending. */
export const RUNTIME_ENTRIES = {
  index: 'runtime/index',
  node: 'runtime/node/index',
  operators: 'runtime/operators/index',
  blocks: 'runtime/blocks/index',
};

const compilerOptions = { target: ts.ScriptTarget.ES2022, module: ts.ModuleKind.ESNext };

const typescript = {
  name: 'typescript',
  resolveId: (specifier, importer) =>
    importer && resolve(dirname(importer), specifier.replace(/\.js$/, '.ts')),
  transform: (code) => ts.transpileModule(code, { compilerOptions }).outputText,
};

export async function bundleRuntime() {
  for (const [name, source] of Object.entries(RUNTIME_ENTRIES)) {
    const bundle = await rollup({
      input: `${source}.ts`,
      external: /^node:/,
      plugins: [typescript],
    });
    const shared = { esModule: true, generatedCode: 'es2015' };
    await bundle.write({ ...shared, format: 'es', file: `dist/runtime/${name}.mjs` });
    await bundle.write({ ...shared, format: 'cjs', file: `dist/runtime/${name}.js` });
  }
}
