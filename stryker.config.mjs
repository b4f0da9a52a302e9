// `npm run mutate`. docs/development.md says how to read the result.

// A fault that survives runs every test that reaches it, so the random ones are cut short.
process.env.FUZZ_RUNS ??= '400';
process.env.MODEL_RUNS ??= '15';

export default {
  // The rest of the runtime is tested through other processes, which a mutant does not reach.
  mutate: [
    'runtime/{protocol,contextlib,managers,operators}/**/*.ts',
    '!runtime/managers/closing/**',
    'transformer/core/**/*.ts',
    '!**/*.d.ts',
  ],
  testRunner: 'jest',
  jest: { configFile: 'jest.mutation.config.js' },
  // Each of these would run every test again.
  ignoreStatic: true,
  // No types are checked, and Stryker cannot parse a test that has blocks.
  disableTypeChecks: false,
  tsconfigFile: '',
  ignorePatterns: ['samples'],
  reporters: ['progress-append-only', 'html', 'json'],
  htmlReporter: { fileName: 'coverage/mutation.html' },
  jsonReporter: { fileName: 'coverage/mutation.json' },
  tempDirName: 'coverage/stryker',
};
