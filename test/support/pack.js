// Jest's global set-up: packs the built package, and gives the run a folder outside the checkout.
const { execSync } = require('node:child_process');
const { mkdtempSync, realpathSync } = require('node:fs');
const { tmpdir } = require('node:os');
const { join } = require('node:path');

module.exports = function pack() {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), 'ts-with-test-')));
  const name = execSync(`npm pack --ignore-scripts --silent --pack-destination "${folder}"`, {
    cwd: join(__dirname, '../..'),
    encoding: 'utf8',
  });
  process.env.TS_WITH_TEST_FOLDER = folder;
  process.env.TS_WITH_TARBALL = join(folder, name.trim());
};
