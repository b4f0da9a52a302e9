// Builds `dist`, and links the package into its own `node_modules` for the tests and samples.
import { execFileSync } from 'node:child_process';
import { chmodSync, existsSync, rmSync, symlinkSync } from 'node:fs';
import { createRequire } from 'node:module';
import { fileURLToPath } from 'node:url';
import { carryProtocol } from './carryProtocol.mjs';
import { shipDeclarations } from './declarations.mjs';
import { buildExtension } from './extension.mjs';
import { extractParser } from './extractParser.mjs';
import { buildHelpers } from './helpers.mjs';
import { bundleLibraries } from './libraries.mjs';
import { writeLicences } from './licences.mjs';
import { bundleRuntime } from './runtime.mjs';

process.chdir(fileURLToPath(new URL('../..', import.meta.url)));
const tsc = createRequire(import.meta.url).resolve('typescript/lib/tsc.js');
const DECLARATIONS = 'dist/declarations';

rmSync('dist', { recursive: true, force: true });
execFileSync(process.execPath, [tsc, '--noCheck', '--declarationDir', DECLARATIONS], {
  stdio: 'inherit',
});
// The transformer stays one file a module, so that each tool loads only what it needs.
rmSync('dist/runtime', { recursive: true });
await bundleRuntime();
await shipDeclarations(DECLARATIONS);
rmSync(DECLARATIONS, { recursive: true });

extractParser('transformer/core/syntax/parser.d.ts', 'dist/transformer/core/syntax/parser.js');
carryProtocol('dist/transformer/core/expansion/protocolText.js');
buildHelpers();
const inExtension = buildExtension();
const inLibraries = bundleLibraries();
chmodSync('dist/transformer/cli/main.js', 0o755);
// `setup.mjs` takes this file for the end of a build.
writeLicences([...inExtension, ...inLibraries, 'node_modules/typescript/lib/typescript.js']);

if (!existsSync('node_modules/ts-with'))
  symlinkSync(process.cwd(), 'node_modules/ts-with', 'junction');
