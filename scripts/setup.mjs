// Installs and builds whatever is missing or stale, so that a fresh clone needs no other command.
import { execSync } from 'node:child_process';
import { existsSync, readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));
const changedAt = (path) => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;
const run = (command) => execSync(command, { stdio: 'inherit' });

if (changedAt('node_modules/.package-lock.json') < changedAt('package-lock.json')) {
  console.log('Installing dependencies...');
  run('npm ci --ignore-scripts --no-audit --no-fund --include=dev');
}

const sources = ['runtime', 'transformer', 'scripts'].flatMap((folder) =>
  readdirSync(folder, { recursive: true }).map((name) => join(folder, name)),
);
const builtAt = changedAt('dist/transformer/syntax/parser.js');
if (!existsSync('node_modules/ts-with') || sources.some((path) => changedAt(path) > builtAt)) {
  console.log('Building ts-with...');
  run('node scripts/build.mjs');
}
