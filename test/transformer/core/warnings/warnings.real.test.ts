import { Project } from '../../../support/project';
import { TS5, TS6, TS7 } from '../../../support/toolchain';
import { Editor } from '../../../support/tsserver';
import { create, plain, PRESET } from '../../hosts/jestSupport';
import { configWith, found, FIXED, SOURCE, WARNINGS } from './warningCases';
import { warningsSuite } from './warningsSuite';

const files = (entry = {}) => ({ 'tsconfig.json': configWith(entry), 'src/main.ts': SOURCE });

describe('tspc on 5.9', () => warningsSuite(TS5, 'tspc'));
describe('tspc on 6', () => warningsSuite(TS6, 'tspc'));
describe('tspc -b on 5.9', () => warningsSuite(TS5, 'tspc', '-b'));
describe('ts-with build on 6', () => warningsSuite(TS6, 'ts-with', 'build'));
describe('ts-with build on 7', () => warningsSuite(TS7, 'ts-with', 'build'));

describe.each([TS5, TS7])('on TypeScript $typescript', (tools) => {
  test('check warns, and fails only with strict', () => {
    const [lax, strict] = [{}, { strict: true }].map((entry) =>
      new Project(tools, files(entry)).run('ts-with', ['check']),
    );
    expect([lax.status, found(lax.output, 'warning')]).toEqual([0, WARNINGS]);
    expect([strict.status, found(strict.output, 'error')]).toEqual([2, WARNINGS]);
  });

  test.each(['build', 'check'])('%s warns of a promise from a referenced project', (command) => {
    const project = new Project(tools, {
      'tsconfig.json': { files: [], references: [{ path: 'app' }] },
      'lib/tsconfig.json': configWith({}, { composite: true }),
      'lib/src/main.ts': SOURCE,
      'app/tsconfig.json': {
        ...configWith({}, { composite: true }),
        references: [{ path: '../lib' }],
      },
      'app/src/main.ts': `import { plain } from '../../lib/src/main.js';\nexport function f(m: any) {\n  with (m) return plain();\n}`,
    });
    expect(found(project.succeed('ts-with', [command]), 'warning').sort()).toEqual(
      [...WARNINGS, '3:19 343040'].sort(),
    );
  });

  test('a watch counts no warning as an error', async () => {
    with (new Project(tools, files()).start('ts-with', ['check', '-w']) as watcher) {
      expect(found(await watcher.next(/Found 0 errors/), 'warning')).toEqual(WARNINGS);
    }
  });
});

test.each([
  ['the preset', PRESET],
  ['plain ts-jest', plain()],
])('Jest with %s warns, and fails only with strict', (_name, config) => {
  const run = (entry) => {
    const { plugins } = configWith(entry).compilerOptions;
    const test = `import { plain } from './main.js';\ntest('a', async () => expect(await plain()).toBe(1));`;
    return create(TS5, config, { plugins }, { 'src/main.ts': SOURCE, 'src/a.test.ts': test }).run(
      'jest',
    );
  };
  const [lax, strict] = [run({}), run({ strict: true })];
  expect([lax.status, found(lax.output, 'warning')]).toEqual([0, WARNINGS]);
  expect([strict.status, found(strict.output, 'error')]).toEqual([1, WARNINGS]);
});

test.each([
  [TS5, {}, 'warning'],
  [TS6, { strict: true }, 'error'],
])('the editor shows them, and offers the await (%#)', async (tools, entry, category) => {
  with (new Editor(new Project(tools, files(entry))) as editor) {
    await editor.open('src/main.ts');
    const shown = await editor.diagnostics('src/main.ts', 'semantic');
    expect(shown.map(({ start, code }) => `${start.line}:${start.offset} ${code}`)).toEqual(
      WARNINGS,
    );
    expect(new Set(shown.map((one) => one.category))).toEqual(new Set([category]));
    expect(
      await editor.request('getSupportedCodeFixes', { file: editor.project.path('src/main.ts') }),
    ).toContain('343040');

    const changes: any[] = [];
    for (const { start, end, code } of shown) {
      const range = {
        startLine: start.line,
        startOffset: start.offset,
        endLine: end.line,
        endOffset: end.offset,
      };
      const [fix] = await editor.request('getCodeFixes', {
        file: editor.project.path('src/main.ts'),
        ...range,
        errorCodes: [code],
      });
      changes.push(...(fix?.changes[0].textChanges ?? []));
    }
    expect(editor.edited('src/main.ts', changes)).toBe(FIXED);
  }
});

test('the recommended ESLint config warns, and suggests the await', () => {
  const project = new Project(
    { ...TS6, eslint: '10.17.0', 'typescript-eslint': '8.76.0' },
    {
      ...files(),
      'eslint.config.mjs': `import tseslint from 'typescript-eslint';
        import tsWith from 'ts-with/eslint';
        export default [
          tseslint.configs.base,
          ...tsWith.configs.recommended,
          { languageOptions: { parserOptions: { projectService: !process.env.UNTYPED } }, rules: { 'no-return-await': 'error' } },
        ];`,
    },
  );
  const lint = (env = {}) =>
    JSON.parse(project.succeed('eslint', ['src', '--format=json'], { env }))[0].messages;
  const messages = lint();
  const CODES = { 'ts-with/return-await': 343040, 'ts-with/nullable-exit': 343041 };
  expect(messages.map(({ line, column, ruleId }) => `${line}:${column} ${CODES[ruleId]}`)).toEqual(
    WARNINGS,
  );
  const fixes = messages.flatMap(({ suggestions = [] }) => suggestions.map(({ fix }) => fix));
  expect(
    fixes.reduceRight(
      (text, { range, text: added }) => text.slice(0, range[0]) + added + text.slice(range[1]),
      SOURCE,
    ),
  ).toBe(FIXED);
  expect(lint({ UNTYPED: '1' })).toEqual([]);
});
