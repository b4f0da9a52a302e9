// The parser is cut from TypeScript 6, and a project may be on 7.
import ts from 'typescript';
import { errorsIn, positionOf, Project, tsconfig, type Files } from '../../../support/project';
import { nodeBinary, TS6, TS7, unpackInto } from '../../../support/toolchain';

const CONFIG = tsconfig({ lib: ['esnext', 'dom'], types: [], moduleDetection: 'legacy' });
const NOTE = /newer than this ts-with reads.* Upgrade ts-with/;

const MANAGER = `{ __enter__: () => 'in', __exit__: () => console.log('out') }`;

const FILES = {
  'package.json': { type: 'module' },
  'tsconfig.json': CONFIG,
  'empty.wasm': Uint8Array.of(0, 0x61, 0x73, 0x6d, 1, 0, 0, 0),
  'src/main.ts': `import source early from '../empty.wasm';
import './ambient.js';
with (${MANAGER} as state) <
  const late = await import.source('../empty.wasm')
  console.log(state, early instanceof WebAssembly.Module, late === early)
>
`,
  'src/ambient.ts': `declare module '*.txt' with { type: 'text' } {
  const text: string;
  export default text;
}
declare module '*.bin' with { type: 'bytes' }
with (${MANAGER} as state) <
  const text: typeof import('./a.txt', { with: { type: 'text' } }).default = state
  console.log(text)
>
`,
};
const PRINTED = 'in\nout\nin true true\nout\n';

test('TypeScript 7 has no kind of node, and no child of one, that has not been looked at', () => {
  const script = `import { SyntaxKind } from 'typescript/ast';
    const home = import.meta.resolve('typescript/package.json');
    const { childProperties } = await import(new URL('dist/api/node/protocol.js', home));
    const kinds = Object.keys(SyntaxKind).filter((name) => !/^(\\d|First|Last|JSDoc)/.test(name));
    console.log(JSON.stringify(kinds.map((name) => [name, childProperties[SyntaxKind[name]] ?? []])));`;
  const project = new Project(TS7, { 'kinds.mjs': script });
  const kinds: [string, string[]][] = JSON.parse(project.succeed('node', ['kinds.mjs']));

  const childrenOf = (kind: ts.SyntaxKind) => {
    const read: PropertyKey[] = [];
    const get = (_: object, key: PropertyKey) => (key === 'kind' ? kind : void read.push(key));
    ts.forEachChild(new Proxy({}, { get }) as ts.Node, () => {});
    return read;
  };
  const unknown = kinds.flatMap(([name, children]) => {
    if (!(name in ts.SyntaxKind)) return name;
    const known = childrenOf(ts.SyntaxKind[name]);
    return children.filter((child) => !known.includes(child)).map((child) => `${name}.${child}`);
  });

  const inNewerGrammar = ['SourceKeyword', 'ModuleDeclaration.attributes'];
  const renamed = `EndOfFile TypeParameter.defaultType ImportAttributes.attributes
    PropertySignature.postfixToken PropertyDeclaration.postfixToken MethodSignature.postfixToken
    MethodDeclaration.postfixToken PropertyAssignment.postfixToken
    ShorthandPropertyAssignment.postfixToken`;
  const fromJsDoc = `JSTypeAliasDeclaration JSImportDeclaration BinaryExpression.modifiers
    BinaryExpression.type ExportAssignment.type PropertyAssignment.type ShorthandPropertyAssignment.type`;
  const neverParsed = `SyntheticExpression.tupleNameSource SyntaxList.children ForInStatement.awaitModifier
    SyntheticReferenceExpression.expression SyntheticReferenceExpression.thisArg`;
  const others = [renamed, fromJsDoc, neverParsed].join(' ').split(/\s+/);
  expect(unknown.sort()).toEqual([...inNewerGrammar, ...others].sort());
});

describe('what 7.1 adds', () => {
  const create = () =>
    new Project(TS7, FILES, { node: nodeBinary(24), env: { NODE_NO_WARNINGS: '1' } });

  test('is checked, built and run', () => {
    const project = create();
    expect(project.succeed('ts-with', ['check'])).toBe('');
    expect(project.succeed('ts-with', ['build'])).toBe('');
    expect(project.succeed('node', ['dist/main.js'])).toBe(PRINTED);
    expect(project.succeed('ts-with', ['run', 'src/main.ts'])).toBe(PRINTED);
  });

  test('is expanded to code that tsc builds', () => {
    const project = create();
    project.succeed('ts-with', ['expand', 'src', '--out-dir', 'plain']);
    project.write({ 'tsconfig.json': { ...CONFIG, include: ['plain'] } });
    project.succeed('tsc', ['--rootDir', 'plain']);
    expect(project.succeed('node', ['dist/main.js'])).toBe(PRINTED);
  });

  test('leaves the checks of a block in force', () => {
    const source = `import source early from '../empty.wasm';\nwith (early) {}\n`;
    const project = new Project(TS7, { ...FILES, 'src/main.ts': source });
    expect(errorsIn(project.run('ts-with', ['check']).output)).toEqual([
      'src/main.ts:2:7 TS343020',
    ]);
  });
});

describe('syntax that is newer than the parser', () => {
  const source = `import source early from '../empty.wasm';\nwith (${MANAGER}) console.log(early);\n`;

  test.each(['build', 'build --noCheck', 'check', 'run src/main.ts', 'expand src'])(
    'stops %s, which says where, and what it may be',
    (command) => {
      const project = new Project(TS7, { ...FILES, 'src/ambient.ts': '', 'src/main.ts': source });
      // This copy stands to 7.1 as the package will to a later compiler.
      unpackInto(project.folder);
      project.write({
        'node_modules/ts-with/dist/transformer/core/syntax/newerGrammar.js':
          'exports.newerGrammar = {};',
      });
      const { status, output } = project.run('ts-with', command.split(' '));
      expect(status).toBeGreaterThan(0);
      expect(errorsIn(output)[0]).toMatch(`src/main.ts:${positionOf(source, 'early')} TS1005`);
      expect(output).toMatch(NOTE);
    },
  );
});

/** Each has `«` where a plain statement and a block begin alike. */
const TYPOS = [
  'const a = ;\n«(m) {}',
  '«(m) {\n  f(1 2);\n}',
  '«(m) {\n  const s = "open;\n}',
  '«(m) {}\n}\nf();',
  '«(m) {}\nclass A { b( {} }\nf();',
  'function f() {\n  «(m) {}\n',
  "import source a 'a';\n«(m) {}",
  "declare module '*.a' with { type: } {}\n«(m) {}",
];

function outputs(project: Project, sources: string[]) {
  const files = (keyword: string): Files =>
    Object.fromEntries(sources.map((text, i) => [`src/${i}.ts`, text.replace('«', keyword)]));
  project.write(files('if   '));
  const plain = project.run('tsc', ['--noEmit']).output;
  expect(new Set(plain.match(/^src\/\d+/gm)).size).toBe(sources.length);
  project.write(files('with '));
  return { plain, blocks: project.run('ts-with', ['check']).output };
}

test('a typo gets from 7 what it gets without blocks', () => {
  const { plain, blocks } = outputs(new Project(TS7, { 'tsconfig.json': CONFIG }), TYPOS);
  expect(blocks).toBe(plain);
});

test.each([TS6, TS7])('$typescript: a body of one statement hides no typo after it', (tools) => {
  const sources = ['«(m) f() g();', '«(m) a = 1 b = 2;'];
  const { plain, blocks } = outputs(new Project(tools, { 'tsconfig.json': CONFIG }), sources);
  expect(errorsIn(blocks)).toEqual(errorsIn(plain));
});

test('run does not take a typo for newer syntax', () => {
  const source = 'with (m) {\n  f(1 2);\n}';
  const project = new Project(TS6, { 'tsconfig.json': CONFIG, 'src/main.ts': source });
  const { output } = project.run('ts-with', ['run', 'src/main.ts']);
  expect(output).toContain(`main.ts(2,7): error TS1005`);
  expect(output).not.toMatch(NOTE);
});
