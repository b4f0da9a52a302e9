import { setting } from './editing';
import type { Tool } from './Tool';

const IMPORT = `import tsWith from 'ts-with/knip';`;

export const KNIP: Tool = {
  name: 'knip',
  id: 'knip',
  // It adds what package.json says to what a file says, so that needs no edit.
  files: /^(?:\.?knip\.jsonc?|knip(?:\.config)?\.[jt]s)$/,
  inherits: () => true,
  rewrites: 'knip --fix',
  advice: `it takes what only blocks use for unused. Have its settings in a knip.config.js, with ${IMPORT} and compilers: tsWith()`,
  // A file in TypeScript could become a part of the build.
  create: ['knip.config.js', `${IMPORT}\n\nexport default { compilers: tsWith() };\n`],
  ...setting('compilers', 'tsWith()', 'ts-with/knip'),
};
