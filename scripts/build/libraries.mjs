// Bundles the libraries that the tools use into `dist/libraries`, so that the package depends on nothing.
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { isBuiltin } from 'node:module';
import { posix, sep } from 'node:path';
import { buildSync } from 'esbuild';

/** Any other package is the user's own copy, and is loaded by `project/peers.ts`. */
const LIBRARIES = [
  '@jridgewell/sourcemap-codec',
  'cjs-module-lexer',
  'cross-spawn',
  'diff',
  'get-tsconfig',
  'js-tokens',
  'js-yaml',
  'jsonc-parser',
  'magic-string',
  'package-manager-detector/detect',
  'resolve.exports',
  'semver/functions/satisfies',
  'tinyglobby',
  'vscode-jsonrpc/node',
  'vscode-languageserver-textdocument',
];

const bundleOf = (library) => `dist/libraries/${library.replace('@', '').replaceAll('/', '-')}.js`;

function redirectImports(path) {
  const code = readFileSync(path, 'utf8').replace(
    /\brequire\(['"]([^'".][^'"]*)['"]\)/g,
    (call, name) => {
      if (isBuiltin(name)) return call;
      if (!LIBRARIES.includes(name))
        throw new Error(`${path} imports ${name}, which is not bundled`);
      return `require("${posix.relative(posix.dirname(path), bundleOf(name))}")`;
    },
  );
  writeFileSync(path, code);
}

function bundle(library) {
  const { metafile } = buildSync({
    stdin: { contents: `module.exports = require('${library}');`, resolveDir: '.' },
    outfile: bundleOf(library),
    bundle: true,
    platform: 'node',
    target: 'node20',
    // jsonc-parser's `main` is UMD, whose imports no bundler can follow.
    mainFields: ['module', 'main'],
    // Their names and layout stay, so a stack trace can still be read.
    minifySyntax: true,
    metafile: true,
    logLevel: 'warning',
  });
  return Object.keys(metafile.inputs);
}

/** Gives the files that went into the bundles. */
export function bundleLibraries() {
  for (const name of readdirSync('dist/transformer', { recursive: true }))
    if (name.endsWith('.js')) redirectImports(`dist/transformer/${name.replaceAll(sep, '/')}`);
  return LIBRARIES.flatMap(bundle);
}
