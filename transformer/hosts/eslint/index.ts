// `ts-with/eslint`: spread `configs.recommended` after typescript-eslint's configs.
import type { Linter } from 'eslint';
import { serveExpansions } from './expansions';
import { createParser } from './parser';
import { createProcessor } from './processor';
import { loadTools } from './tools';

const tools = loadTools();
// Now, because the project service copies `ts.sys` when any file first needs it.
serveExpansions(tools.ts);

const recommended: Linter.Config[] = [
  {
    name: 'ts-with/recommended',
    files: ['**/*.{ts,tsx,mts,cts}'],
    languageOptions: { parser: createParser(tools) },
    processor: createProcessor(),
    rules: { 'no-with': 'off' },
  },
];

export = { configs: { recommended } };
