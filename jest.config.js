module.exports = {
  // The transformer that `preset: 'ts-with'` sets up, pointed at the tests' own tsconfig.
  transform: { '\\.tsx?$': ['ts-with/jest', { tsconfig: '<rootDir>/test/tsconfig.json' }] },
  roots: ['<rootDir>/test'],
  testRegex: '(?<!\\.real)\\.test\\.ts$',
  globalSetup: '<rootDir>/test/support/pack.js',
  globalTeardown: '<rootDir>/test/support/cleanUp.js',
  // The tests mostly wait for other processes.
  maxWorkers: '100%',
  // A worker that has run the whole suite can take longer than the default half second to exit.
  workerGracefulExitTimeout: 15_000,
  testTimeout: 300_000,
};
