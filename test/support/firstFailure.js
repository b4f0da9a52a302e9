// Jest's runner for the mutation tests. One failure is enough there, so it starts with the tests that are
// nearest to the changed file, and stops after the first file that fails.
const { dirname, relative } = require('node:path');
const { default: Runner } = require('jest-runner');

module.exports = class extends Runner {
  runTests(tests, watcher, options) {
    const { rootDir, nonFlagArgs } = this._globalConfig;
    const folder = `/test/${dirname(relative(rootDir, nonFlagArgs[0] ?? '.'))}/`;
    const isNear = ({ path }) => Number(path.includes(folder));
    this.on('test-file-success', async ([, { numFailingTests }]) => {
      if (numFailingTests > 0) await watcher.setState({ interrupted: true });
    });
    return super.runTests(
      tests.toSorted((a, b) => isNear(b) - isNear(a)),
      watcher,
      options,
    );
  }
};
