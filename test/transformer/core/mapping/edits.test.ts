// The edits that TypeScript proposes for an expansion, as edits of the user's text.
import { restoreCarried } from '../../../../dist/transformer/core/mapping/carried';
import {
  applyEdits,
  expandAlike,
  restoreEdits,
  restoreInserted,
} from '../../../../dist/transformer/core/mapping/edits';
import { FileMap } from '../../../../dist/transformer/core/mapping/FileMap';
import { editsOf, FORMAT, open, unmarked } from './service';

const PREFERENCES = { allowTextChangesInNewFiles: true, quotePreference: 'single' } as const;

/** The texts of the edited file and of any new one, and the text from the name that is to be renamed. */
function refactored(marked: string, refactor: string, action: string) {
  const { text, span } = unmarked(marked);
  const { service, path, map } = open(text);
  const { start: pos, end } = map.rangeToCode(span);
  const found = service.getEditsForRefactor(
    path,
    FORMAT,
    { pos, end },
    refactor,
    action,
    PREFERENCES,
  )!;
  let renaming;
  const files = found.edits.map(({ textChanges, isNewFile }) => {
    const edits = editsOf(textChanges);
    const restored = restoreEdits(edits, isNewFile ? new FileMap(undefined) : map, map);
    const edited = restored && applyEdits(isNewFile ? '' : text, restored);
    if (edited && found.renameLocation !== undefined)
      renaming = edited.slice(restoreInserted(found.renameLocation, edits, restored));
    return edited;
  });
  return { files, renaming };
}

function fixed(text: string, fixName: string, options = {}) {
  const { service, path, map } = open(text, options);
  const { start, length, code } = service.getSemanticDiagnostics(path)[0];
  const fixes = service.getCodeFixesAtPosition(
    path,
    start!,
    start! + length!,
    [code],
    FORMAT,
    PREFERENCES,
  );
  const { changes } = fixes.find((one) => one.fixName === fixName)!;
  const restored = restoreEdits(editsOf(changes[0].textChanges), map, map);
  return restored && applyEdits(text, restored);
}

describe('a refactoring', () => {
  test('inside a block edits its body', () => {
    const source = 'export {};\nwith (lock) {}\nwith (lock as n) {\n  use(¦n + 1¦);\n}\n';
    expect(refactored(source, 'Extract Symbol', 'constant_scope_0')).toEqual({
      files: [
        'export {};\nwith (lock) {}\nwith (lock as n) {\n  const newLocal = n + 1;\n  use(newLocal);\n}\n',
      ],
      renaming: 'newLocal);\n}\n',
    });
  });

  test('that would put a second statement in a body of one is declined', () => {
    const source = 'export {};\nwith (lock as n) use(¦n + 1¦);\n';
    expect(refactored(source, 'Extract Symbol', 'constant_scope_0').files).toEqual([undefined]);
  });

  test('carries blocks into a new function, as they were written', () => {
    const block = 'with (lock as n) <\n    with (make()) use(n);\n\n    use(2);\n  >';
    const source = `export function f() {\n  if (maybe) {\n    ¦${block.replace(/\n(?=.)/g, '\n  ')}¦\n  }\n}\n`;
    const { files, renaming } = refactored(source, 'Extract Symbol', 'function_scope_1');
    expect(files).toEqual([
      `export function f() {\n  if (maybe) {\n    newFunction();\n  }\n}\n\nfunction newFunction() {\n  ${block}\n}\n`,
    ]);
    expect(renaming).toMatch(/^newFunction\(\);/);
  });

  test.each([
    ['use(`a\n    b`);', '      use(`a\n    b`);\n    }'],
    ['use(`a`);', '    use(`a`);\n  }'],
  ])('indents a block again unless that would change a string in it: %j', (body, expected) => {
    const other = 'with (make()) use(`\n`);';
    const block = `with (lock) {\n      ${body}\n    }`;
    const source = `export function f() {\n  ${other}\n  if (maybe) {\n    ¦${block}¦\n  }\n  ${other}\n}\n`;
    expect(refactored(source, 'Extract Symbol', 'function_scope_1').files[0]).toContain(
      `function newFunction() {\n  with (lock) {\n${expected}\n}`,
    );
  });

  test('edits a block in a loop, whose generated variables are declared in another way', () => {
    const loop = (body) =>
      `export let m = lock;\nfor (;;) with (m as n) {\n  m = make();\n  ${body}\n}\n`;
    expect(refactored(loop('use(¦n + 1¦);'), 'Extract Symbol', 'constant_scope_0').files).toEqual([
      loop('const newLocal = n + 1;\n  use(newLocal);'),
    ]);
  });

  test.each([
    ['', 'use(1)', ''],
    ['const one = 1;\n', 'use(one)', "import { one } from './a';\n\n"],
  ])('moves a block to a new file, which imports no helpers: %j', (kept, body, imports) => {
    const moved = `export function f() {\n  with (lock) ${body};\n}\n`;
    const source = `${kept}¦${moved}¦export function g() {\n  with (make()) {}\n}\n`;
    const { files } = refactored(source, 'Move to a new file', 'Move to a new file');
    expect(files).toEqual([
      `${kept && `export ${kept}`}export function g() {\n  with (make()) {}\n}\n`,
      imports + moved,
    ]);
  });
});

describe('a quick fix', () => {
  test.each([
    ['\n', '\n'],
    ['', '\n\n'],
  ])('declares a function before the helpers, in a file that ends in %j', (end, gap) => {
    const source = `export {};\nwith (lock as n) missing(n);${end}`;
    expect(fixed(source, 'fixMissingFunctionDeclaration')).toBe(
      `${source}${gap}function missing(n: number) {\n  throw new Error('Function not implemented.');\n}\n`,
    );
  });

  test('removes the last statement of a file', () => {
    const kept = 'export {};\nwith (lock) {}\n';
    expect(fixed(`${kept}function f() {}\n`, 'unusedIdentifier', { noUnusedLocals: true })).toBe(
      kept,
    );
  });
});

describe('edits are restored all or not at all', () => {
  const SOURCE = 'export {};\nwith (lock as n) { use(n); }\n';
  const restored = (...edits: [old: string, text: string][]) => {
    const { map, expansion } = open(SOURCE);
    const proposed = edits.map(([old, text]) => {
      const start = expansion.code.indexOf(old);
      return { start, end: start + old.length, text };
    });
    const result = restoreEdits(proposed, map, map);
    return result && applyEdits(SOURCE, result);
  };

  test('in any order', () => {
    expect(restored(['use', 'log'], ['lock', 'make()'])).toBe(
      'export {};\nwith (make() as n) { log(n); }\n',
    );
  });

  test.each([
    ['an edit of generated code', '__enter__', 'other'],
    ['one that runs from the text into it', 'lock;', 'other;'],
    ['an edit of the helpers', 'function _with_finish', ''],
    [
      'one that runs from the text into them',
      '\n\n// Helpers for the with-blocks above.\nfunction',
      '',
    ],
    ['a generated name in the new text', 'use', '_with_mgr'],
    ['a comma that would begin another item', 'lock', 'lock, other'],
  ])('so %s declines the others', (_what, old, text) => {
    expect(restored(['export', 'export '], [old, text])).toBeUndefined();
  });

  test.each([
    ['// Helpers', 'a();\r\n', `${SOURCE}\r\na();\r\n`],
    ['\nfunction _with_finish', 'a();\n', `${SOURCE}\na();\n`],
    ['function _with_finish', '\n\na();\n', `${SOURCE}\na();\n`],
    ['function _with_finish', 'export ', SOURCE],
    ['function _with_finish', 'async ', undefined],
    ['_with_finish(exc', 'a();\n', undefined],
  ])('what is inserted before %j in the helpers, such as %j', (before, text, expected) => {
    const { map, expansion } = open(SOURCE);
    const start = expansion.code.indexOf(before);
    const edits = restoreEdits([{ start, end: start, text }], map, map);
    expect(edits && applyEdits(SOURCE, edits)).toBe(expected);
  });

  test('a removal may run over the blanks and comments before the first helper', () => {
    const { map, expansion } = open(`${SOURCE}a();\n`);
    const [start, end] = ['a();', 'function _with'].map((text) => expansion.code.indexOf(text));
    const removing = (from) => restoreEdits([{ start: from, end, text: '' }], map, map);
    expect(applyEdits(expansion.source, removing(start))).toBe(SOURCE);
    expect(applyEdits(expansion.source, removing(expansion.helpersStart))).toBe(expansion.source);
    expect(removing(expansion.helpersStart + 1)).toBeUndefined();
  });

  test('a generated name may not leave for another file, nor come in from one', () => {
    const [{ map }, plain] = [open(SOURCE), new FileMap(undefined)];
    const edits = (text) => [{ start: 0, end: 0, text }];
    expect(restoreEdits(edits('_with_mgr;'), plain, map)).toBeUndefined();
    expect(restoreEdits(edits('_with_mgr;'), map, plain)).toBeUndefined();
    expect(restoreEdits(edits('mine;'), plain, map)).toEqual(edits('mine;'));
  });
});

test('two texts expand alike if they differ only in layout and in the form of their blocks', () => {
  const source = 'for (;;) with (lock) { a(); } b();';
  const { expansion } = open(source);
  const isAlike = (other) => expandAlike(source, other, expansion);
  expect(isAlike('for (;;)\n  with (lock) <\n a()\n >\n b()')).toBe(true);
  expect(isAlike('for (;;) with (lock) { a(); b(); }')).toBe(false);
  expect(isAlike('for (;;) { a(); } b();')).toBe(false);
});

describe('carried code', () => {
  const SOURCE = 'export {};\nwith (lock) a();\nwith (make()) b();\n';

  test('loses the helpers from a list of imported names', () => {
    const { map } = open(SOURCE);
    expect(restoreCarried(', _with_adapt, mine', map)).toBe(', mine');
    const imports = `import {a} from 'a';\r\nimport { _with_adapt } from 'b';\r\n\r\nuse(1, _with_adapt);`;
    expect(restoreCarried(imports, map)).toBe(`import {a} from 'a';\r\nuse(1, _with_adapt);`);
    expect(restoreCarried('_with_adapt', map)).toBe('_with_adapt');
  });

  test('is folded only where an expansion is whole and unchanged', () => {
    const { map, expansion } = open(SOURCE);
    const code = expansion.code.slice(0, expansion.helpersStart);
    expect(restoreCarried(code, map)).toBe(SOURCE);
    const lines = restoreCarried(code.replace('a();', 'c();'), map).split('\n');
    expect(lines.slice(1, 3)).toEqual([expect.stringMatching(/^{.*c\(\);/), 'with (make()) b();']);
  });

  test('is not folded into a block that is malformed', () => {
    const { map, expansion } = open('export {};\nwith (lock as 1) a();\n');
    expect(restoreCarried(expansion.code, map)).toBe(expansion.code);
  });
});

test('an inserted name is followed to the same use of it', () => {
  const edits = [
    { start: 20, end: 22, text: '$other(made); $made(long, $made)' },
    { start: 2, end: 3, text: 'first' },
  ];
  const restored = [
    { start: 10, end: 12, text: 'made; $made($made)' },
    { start: 1, end: 3, text: 'other text' },
  ];
  const [before, after] = [edits, restored].map((one) => applyEdits('.'.repeat(30), one));
  const follow = (position) => restoreInserted(position, edits, restored);
  expect(follow(before.indexOf('$made'))).toBe(after.indexOf('$made'));
  expect(follow(before.lastIndexOf('$made'))).toBe(after.lastIndexOf('$made'));
  expect([follow('..first'.length), follow(before.length - 1)]).toEqual([undefined, undefined]);
});
