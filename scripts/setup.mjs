// Installs and builds whatever is missing or stale, so that a fresh clone needs no other command.
//
// It also builds the package when it is installed from git. pnpm and Yarn run it as `prepack`, and npm and Bun
// as `postprepare`. As `prepare`, it would make npm warn of an install script on every install of the tarball.
import { execSync } from 'node:child_process';
import { existsSync, readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));
const changedAt = (path) => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;
// `npm pack` prints the tarball's name, so standard output stays clear.
const run = (command) => execSync(command, { stdio: ['ignore', process.stderr, process.stderr] });

// As `postprepare` this may be part of an install, which writes the lock file last.
const isOutdated =
  process.env.npm_lifecycle_event !== 'postprepare' &&
  changedAt('node_modules/.package-lock.json') < changedAt('package-lock.json');
if (isOutdated || !existsSync('node_modules/typescript')) {
  console.error('Installing dependencies...');
  run('npm ci --ignore-scripts --no-audit --no-fund --include=dev --dry-run=false');
}

const sources = ['runtime', 'transformer', 'scripts'].flatMap((folder) =>
  readdirSync(folder, { recursive: true }).map((name) => join(folder, name)),
);
const builtAt = changedAt('dist/THIRD-PARTY-LICENSES.md');
if (
  !existsSync('node_modules/ts-with') ||
  [...sources, 'package-lock.json'].some((path) => changedAt(path) > builtAt)
) {
  console.error('Building ts-with...');
  run('node scripts/build/index.mjs');
}
