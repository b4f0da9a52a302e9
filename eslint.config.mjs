import { fileURLToPath } from 'node:url';
import js from '@eslint/js';
import { defineConfig, includeIgnoreFile } from 'eslint/config';
import tsWith from 'ts-with/eslint';
import tseslint from 'typescript-eslint';

/** typescript-eslint's rules, by their short names. */
const typed = (rules) =>
  Object.fromEntries(
    Object.entries(rules).map(([name, rule]) => [`@typescript-eslint/${name}`, rule]),
  );

export default defineConfig(
  includeIgnoreFile(fileURLToPath(new URL('.gitignore', import.meta.url))),
  js.configs.recommended,
  {
    files: ['**/*.{js,mjs,cjs}'],
    languageOptions: {
      globals: Object.fromEntries(
        Object.getOwnPropertyNames(globalThis).map((name) => [name, 'readonly']),
      ),
    },
  },
  {
    files: ['**/*.{js,cjs}'],
    languageOptions: { sourceType: 'commonjs', globals: { __dirname: 'readonly' } },
  },
  {
    files: ['**/*.{ts,tsx,mts,cts}'],
    extends: [tseslint.configs.strictTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: typed({
      // `void` discards what a user's callback returns, whatever its declared type.
      'no-confusing-void-expression': 'off',
      'no-meaningless-void-operator': 'off',
      // `__exit__` returns `boolean | void`.
      'no-invalid-void-type': 'off',
      // `noUncheckedIndexedAccess` is on, and `!` marks an index that is known to be in range.
      'no-non-null-assertion': 'off',
      // A function that loads or parses something is told the type that it gives.
      'no-unnecessary-type-parameters': 'off',
      'no-unused-vars': ['error', { argsIgnorePattern: '^_', varsIgnorePattern: '^_' }],
      // The protocol makes a method `async` whether or not it awaits.
      'require-await': 'off',
      'restrict-template-expressions': ['error', { allowNumber: true }],
    }),
  },
  {
    files: ['runtime/**/*.ts', 'transformer/**/*.ts'],
    rules: typed({
      'explicit-function-return-type': ['error', { allowExpressions: true }],
      'explicit-module-boundary-types': 'error',
    }),
  },
  {
    files: ['transformer/**/*.ts'],
    rules: typed({
      // Commands and the parser load when they are first needed.
      'no-require-imports': 'off',
      // A host that has no `ts` at hand, or several, spells the values of its enums.
      'no-unsafe-enum-assignment': 'off',
      'no-unsafe-enum-comparison': 'off',
      // TypeScript declares as methods what are closures, and hosts wrap them.
      'unbound-method': 'off',
    }),
  },
  {
    // tsserver still calls methods that are deprecated, so they must be mapped too.
    files: ['transformer/hosts/editor/**/*.ts'],
    rules: typed({ 'no-deprecated': 'off' }),
  },
  {
    // The runtime checks arguments that JavaScript callers can get wrong.
    files: ['runtime/**/*.ts'],
    rules: typed({
      'no-unnecessary-condition': 'off',
      'no-unnecessary-type-conversion': 'off',
      // An optional parameter would take the index that `map` passes.
      'unified-signatures': 'off',
    }),
  },
  {
    files: ['samples/**/*.ts'],
    rules: typed({ 'restrict-template-expressions': 'off' }),
  },
  {
    // Tests and benchmarks have no annotations, and tests misuse things on purpose.
    // The Prisma sample has dependencies of its own.
    files: ['test/**/*.ts', 'bench/**/*.ts', 'samples/prisma/*.ts'],
    extends: [tseslint.configs.disableTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      'no-empty': 'off',
      ...typed({
        'no-explicit-any': 'off',
        'no-floating-promises': [
          'error',
          {
            allowForKnownSafeCalls: [
              { from: 'package', package: 'node:test', name: ['test', 'describe'] },
            ],
          },
        ],
        'no-misused-promises': 'error',
      }),
    },
  },
  tsWith.configs.recommended,
);
