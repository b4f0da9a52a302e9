// Builds `dist`, and links the package into its own `node_modules` for the tests and samples.
import { execFileSync } from 'node:child_process';
import { chmodSync, existsSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { fileURLToPath } from 'node:url';
import { buildExtension } from './extension.mjs';
import { buildHelpers } from './helpers.mjs';
import { carryProtocol } from './carryProtocol.mjs';
import { extractParser } from './extractParser.mjs';

process.chdir(fileURLToPath(new URL('../..', import.meta.url)));
const tsc = createRequire(import.meta.url).resolve('typescript/lib/tsc.js');
const compile = (project) =>
  execFileSync(process.execPath, [tsc, '-p', project, '--noCheck'], { stdio: 'inherit' });

rmSync('dist', { recursive: true, force: true });
compile('tsconfig.json');
compile('runtime/tsconfig.esm.json');
writeFileSync('dist/esm/package.json', '{ "type": "module", "sideEffects": false }\n');
extractParser('transformer/core/syntax/parser.d.ts', 'dist/transformer/core/syntax/parser.js');
carryProtocol('dist/transformer/core/expansion/protocolText.js');
buildHelpers();
buildExtension();
chmodSync('dist/transformer/cli/main.js', 0o755);

if (!existsSync('node_modules/ts-with'))
  symlinkSync(process.cwd(), 'node_modules/ts-with', 'junction');
