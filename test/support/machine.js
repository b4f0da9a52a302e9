// What `npm run test:real` needs beyond Node. Run directly, it prints the Debian packages that are missing.
const { existsSync, readdirSync } = require('node:fs');
const { delimiter, join } = require('node:path');

/** Each program, and the Debian package that has it. */
const PROGRAMS = {
  initdb: 'postgresql',
  postgres: 'postgresql',
  mariadbd: 'mariadb-server-core',
  'redis-server': 'redis-server',
  chromium: 'chromium',
  wine: 'wine',
  // These compile better-sqlite3 where it has no prebuilt binary. Python also gives Helix a terminal.
  'c++': 'g++',
  make: 'make',
  python3: 'python3',
};

// Debian keeps these off the PATH.
const POSTGRESQL = '/usr/lib/postgresql';
const versions = existsSync(POSTGRESQL) ? readdirSync(POSTGRESQL) : [];
const FOLDERS = [
  ...process.env.PATH.split(delimiter),
  ...versions.map((version) => join(POSTGRESQL, version, 'bin')),
  '/usr/sbin',
];

const locate = (program) => FOLDERS.map((folder) => join(folder, program)).find(existsSync);

const missingPackages = () => [
  ...new Set(
    Object.keys(PROGRAMS).flatMap((program) => (locate(program) ? [] : PROGRAMS[program])),
  ),
];

module.exports = { locate, missingPackages };
if (require.main === module) console.log(missingPackages().join(' '));
