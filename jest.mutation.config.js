// `npm run mutate`: the quick tests that stay in one process, on the sources in place of the built package.
const { transform } = require('./jest.config');

const built = (name) => `<rootDir>/dist/transformer/${name}.js`;

module.exports = {
  transform,
  runner: '<rootDir>/test/support/firstFailure.js',
  roots: ['<rootDir>/test', '<rootDir>/runtime', '<rootDir>/transformer'],
  testRegex:
    '/test/(?:runtime|transformer/core)/.*(?<!\\.real|/carrying|/node|/processes|/types)\\.test\\.ts$',
  moduleNameMapper: {
    '^ts-with$': '<rootDir>/runtime/index.ts',
    '^ts-with/(node|operators)$': '<rootDir>/runtime/$1/index.ts',
    '^ts-with/transformer$': '<rootDir>/transformer/core/expansion/expand.ts',
    '^[./]+/dist/(transformer/.*)$': ['<rootDir>/$1.ts', '<rootDir>/$1/index.ts'],
    // The build makes these two.
    '^\\.\\.?/(?:syntax/)?parser$': built('core/syntax/parser'),
    '^\\./protocolText$': built('core/expansion/protocolText'),
    // This one finds the package from its place in `dist`.
    '^\\./version$': built('project/version'),
    '^(\\..*)\\.js$': '$1',
  },
  // Many faults make a test wait for ever.
  testTimeout: 3000,
};
