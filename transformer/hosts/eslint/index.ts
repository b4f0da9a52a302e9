// `ts-with/eslint`: spread `configs.recommended` after typescript-eslint's configs.
import type { Linter } from 'eslint';
import { SOURCE_GLOB } from '../../core/endings';
import type { Current } from './estree';
import { expandOnRead } from './expansions';
import { createParser } from './parser';
import { createProcessor } from './processor';
import { rules } from './rules';
import { loadTools } from './tools';

const tools = loadTools();
// Now, because the project service copies `ts.sys` when any file first needs it.
expandOnRead(tools.ts);

/** The file that is being linted, from its parse until the processor has seen its messages. */
const current: Current = {};

const recommended: Linter.Config[] = [
  {
    name: 'ts-with/recommended',
    files: [`**/${SOURCE_GLOB}`],
    languageOptions: { parser: createParser(tools, current) },
    processor: createProcessor(current),
    plugins: { 'ts-with': { rules } },
    rules: {
      'no-with': 'off',
      ...Object.fromEntries(Object.keys(rules).map((name) => [`ts-with/${name}`, 'warn'])),
    },
  },
];

export const configs: { recommended: Linter.Config[] } = { recommended };

/** For `import tsWith from`, where a compiler looks for a default export. */
const plugin: { configs: typeof configs } = { configs };
export default plugin;
