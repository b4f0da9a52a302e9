// What an ending means, beside what the compiler makes of it.
import ts from 'typescript';
import * as endings from '../../../dist/transformer/core/endings';

const SOURCES = ['/p/a.b.ts', '/p/a.tsx', '/p/a.mts', '/p/a.cts'];

test.each(SOURCES)('%s has the outputs and the format that the compiler gives it', (source) => {
  const written = [ts.JsxEmit.React, ts.JsxEmit.Preserve].map((jsx) => {
    const options = { jsx, declaration: true, configFilePath: '/p/tsconfig.json' };
    return ts.getOutputFileNames({ options, fileNames: [source], errors: [] }, source, false);
  });
  const [[script, declaration]] = written;
  const scripts = [...new Set(written.map(([one]) => one))];
  expect(endings.outputsOf(source)).toEqual({ scripts, declaration });
  expect(endings.scriptOf(declaration)).toBe(script);
  expect(endings.scriptOf(source)).toBeUndefined();
  expect(endings.syntaxOf(source)).toBe(scripts.length > 1 ? 'tsx' : 'ts');
  expect(endings.formatOf(source)).toBe({ mjs: 'module', cjs: 'commonjs' }[script.slice(-3)]);
});

test.each(['/p/a.js', '/p/a.jsx', '/p/a.mjs', '/p/a.cjs'])(
  'an import of %s means the sources that the compiler looks for, in its order',
  (script) => {
    const tried: string[] = [];
    const host = { fileExists: (path) => !tried.push(path), readFile: () => undefined };
    const options = { moduleResolution: ts.ModuleResolutionKind.NodeNext };
    ts.resolveModuleName(script, '/p/main.ts', options, host);
    expect(endings.sourcesOf(script)).toEqual(
      tried.filter((path) => /^\/p\/a\.[cm]?tsx?$/.test(path)),
    );
  },
);

test.each([
  ['a.ts', 'isTypeScript isCode isExpandable'],
  ['A.TS', 'isExpandable'],
  ['a.d.ts/b.mts', 'isTypeScript isCode isExpandable'],
  ['my_node_modules/a.tsx', 'isTypeScript isCode isExpandable'],
  ['a.d.ts', 'isTypeScript isCode isDeclaration'],
  ['a.d.cts', 'isTypeScript isCode isDeclaration'],
  ['a.d.css.ts', 'isTypeScript isCode isDeclaration'],
  ['node_modules/a.ts', 'isTypeScript isCode isInstalled'],
  ['C:\\p\\node_modules\\a.cjs', 'isJavaScript isCode isInstalled'],
  ['a.ts.json', 'isJson'],
  ['a.js.map', 'isSourceMap'],
  ['a.ts/HEAD', ''],
  ['ats', ''],
])('%s: %s', (name, expected) => {
  const tests = Object.keys(endings).filter((key) => key.startsWith('is'));
  expect(new Set(tests.filter((key) => endings[key](name)))).toEqual(
    new Set(expected.match(/\w+/g)),
  );
});

test('a name without an ending keeps all of itself', () => {
  expect(['.git/HEAD', 'a.d.ts'].map(endings.withoutEnding)).toEqual(['.git/HEAD', 'a.d']);
  expect(endings.SOURCE_GLOB).toBe('*.{ts,tsx,mts,cts}');
});
