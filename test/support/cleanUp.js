// Jest's global tear-down. Set KEEP_PROJECTS=1 to look at the tests' projects afterwards.
const { rmSync } = require('node:fs');

module.exports = function cleanUp() {
  const folder = process.env.TS_WITH_TEST_FOLDER;
  if (process.env.KEEP_PROJECTS) console.log(`The projects are in ${folder}`);
  else rmSync(folder, { recursive: true, force: true });
};
