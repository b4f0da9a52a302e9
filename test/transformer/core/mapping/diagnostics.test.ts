// The compiler's own diagnostics about an expansion, on their way back to the user's text.
import { readFileSync } from 'node:fs';
import { Expansion } from '../../../../dist/transformer/core/expansion/Expansion';
import { flatten, restoreReports } from '../../../../dist/transformer/core/mapping/diagnostics';
import { open } from './service';

/** Each as its code and the text that it underlines. */
function shown(source: string, options = {}, kinds: any[] = ['syntactic', 'semantic']) {
  return open(source, options)
    .diagnostics(...kinds)
    .map(({ code, start, end }) => `${code} ${source.slice(start, end)}`);
}

const messages = (source: string, options = {}) =>
  open(source, options)
    .diagnostics('semantic')
    .map(({ code, message }) => `${code} ${message}`);

describe('places', () => {
  test.each([
    ['with (lock as n) < n.nope >; nope;', ['2339 nope', '2304 nope']],
    ['with (make(1), lock as { nope }) {}', ['2554 1', '2339 nope']],
    ['const o = { a: "" }; with (lock as o.a) {}', ['2322 o.a']],
    ['with (lock, 42 as n) {}', ['343020 42']],
    ['with (lock) { const a = ; }', ['1109 ;']],
    ['with (lock) { nope; nope; }', ['2304 nope', '2304 nope']],
    // In a script, each generated `await` is an error.
    ['with (lock) {} async with (later) {} await 1;', ['1375 async with', '1375 await']],
    ['async with (later, later) {}', ['1375 async with']],
    ['async with (later) {} async  with (later) {}', ['1375 async with', '1375 async  with']],
  ])('in %s', (source, expected) => {
    expect(shown(source)).toEqual(expected);
  });

  test('of related information', () => {
    const source = 'with (lock) {} function f(first: number) {} with (lock) f();';
    expect(open(source).diagnostics('semantic')).toMatchObject([
      { code: 2554, related: ['first: number'] },
    ]);
    expect(open('with (42) {}').diagnostics('semantic')).toMatchObject([{ related: [] }]);
  });
});

describe('what only generated code causes is not shown', () => {
  test.each([
    ['unused helpers', 'export {}; with (lock as n) {}', { noUnusedLocals: true }, ['6133 n']],
    [
      'the end of a block that yields for ever',
      'export async function* f() { async with (later) { for (;;) yield; } }\nfunction g() { return; use(); }',
      { allowUnreachableCode: false },
      ['7027 use();'],
    ],
    [
      '`this` after a `super` in a block',
      'export class A extends Guard { constructor() { use(this); with (lock) super(); use(this, nope); } }\nexport class B extends Guard { constructor() { use(this); super(); } }',
      {},
      ['17009 this', '2304 nope', '17009 this'],
    ],
    [
      'the parameters of an exit method',
      'with ({ n: 1, __enter__() { return this.n; }, __exit__(type) { use(type, (own) => own); } }) {}',
      {},
      ['7006 own'],
    ],
  ])('%s', (_what, source, options, expected) => {
    expect(shown(source, options)).toEqual(expected);
  });

  // Only some versions of the compiler report these, so the reports are written out.
  test.each([
    [7034, 'semantic', '_with_given', '', false],
    [7005, 'semantic', '_with_given', '', false],
    [7005, 'semantic', 'mine', '', true],
    [7027, 'semantic', '_with_ended', '', false],
    [7027, 'semantic', '_with_given', '', true],
    [2304, 'semantic', '_with_ended', '', true],
    [6133, 'suggestion', '_with_given', '', false],
    [2304, 'semantic', '_with_given', 'const a = ;', false],
    [2304, 'semantic', 'mine', 'const a = ;', true],
  ])('%d (%s) at %s, before %j, is shown: %p', (code, kind, text, rest, isShown) => {
    const { expansion } = open(`async function* f() { async with (later) yield mine; }\n${rest}`);
    const start = expansion.code.indexOf(text);
    const report = { code, text: '', expansion, span: { start, end: start + 4 }, related: [] };
    expect(restoreReports([report], kind)).toHaveLength(Number(isShown));
  });

  test('suggestions', () => {
    const source = 'export async function f() { async with (later as n) { await 1; } }';
    expect(shown(source, {}, ['suggestion'])).toEqual(['6133 n', '80007 await 1']);
  });
});

describe('a file with a syntax error', () => {
  test.each([
    ['with (lock) < use(1);', ['343001 <']],
    ['with (lock as 1) { const a = ; nope; }', ['343004 1', '2304 nope']],
    ['with () { use(); }', ['343003 )']],
    ['with (42) { const a = ; }', ['1109 ;', '343020 42']],
  ])('%s', (source, expected) => {
    expect(shown(source)).toEqual(expected);
  });
});

describe('a value that is no manager', () => {
  const NOT = 'is not a context manager: it needs __enter__ and __exit__, or Symbol.dispose.';

  test.each([
    ['42', `Type 'number' ${NOT}`],
    ['null', `Type 'null' ${NOT}`],
    ['undefined', `Type 'undefined' ${NOT}`],
    ['maybe', `Type 'Guard | undefined' may be null or undefined: add '?? nullcontext()'.`],
    ['promised', `Type 'Promise<Guard>' is a promise of a context manager: 'await' it.`],
    ['make', `Type '() => Guard' is a function that makes a context manager: call it.`],
    ['Guard', `Type 'typeof Guard' is a class of context managers: make one with 'new'.`],
    ['new Map<string, [1, 2]>()', `Type 'Map<string, [1, 2]>' ${NOT}`],
    ['((a: 1, b: 2) => a)', `Type '(a: 1, b: 2) => 1' ${NOT}`],
    [String.raw`{} as { a: '", >' }`, String.raw`Type '{ a: "\", >"; }' ${NOT}`],
    [`{} as ['${'long '.repeat(100)}']`, `This value ${NOT}`],
  ])('%#', (value, message) => {
    expect(messages(`with ((${value})) {}`)).toEqual([`343020 ${message}`]);
  });

  test('of a type parameter', () => {
    expect(messages('function f<T>(value: T) { with (value) {} }')).toEqual([
      `343020 Type 'T' ${NOT}`,
    ]);
  });

  test("leaves the user's own overloads alone", () => {
    const source = 'declare function f(a: 1): 1; declare function f(a: 2): 2; with (lock) f(3);';
    expect(messages(source)).toEqual([expect.stringMatching(/^2769 No overload matches/)]);
  });

  const long = 'with (String(\n1\n)) {}';
  test.each([
    [`// @ts-expect-error\n${long}`, []],
    [`use();\n  /* @ts-ignore */\n${long}`, []],
    [`// @ts-expect-error\nuse();\n// @ts-expect-error\n${long}`, ['2578 // @ts-expect-error']],
    [`// @ts-ignore\nuse();\n${long}`, ['343020 String(\n1\n)']],
    [`/* @ts-expect-error */ nope;\n${long}`, ['2304 nope']],
    [`use('// @ts-ignore');\n${long}`, ['343020 String(\n1\n)']],
    [
      `// @ts-expect-error\nwith (lock as n) use(\nnope);`,
      ['2578 // @ts-expect-error', '2304 nope'],
    ],
  ])('is expected by a comment on the line above it alone: %j', (source, expected) => {
    expect(shown(source)).toEqual(expected);
  });
});

describe('messages', () => {
  test("suggest the user's names, and no generated one", () => {
    const source = 'export {}; with (lock as count) use(with_value, cound);';
    expect(messages(source)).toEqual([
      "2304 Cannot find name 'with_value'.",
      "2552 Cannot find name 'cound'. Did you mean 'count'?",
    ]);
  });

  test.each(['de', 'fr', 'ja', 'ko', 'ru', 'zh-cn'])('lose that suggestion in %s too', (locale) => {
    const path = require.resolve(`typescript/lib/${locale}/diagnosticMessages.generated.json`);
    const template = JSON.parse(readFileSync(path, 'utf8')).Cannot_find_name_0_Did_you_mean_1_2552;
    const text = template.replace('{0}', 'mine').replace('{1}', '_with_mgr');
    const { expansion } = open('with (lock) {}');
    const [report] = restoreReports([{ code: 2552, text, expansion, related: [] }], 'semantic');
    expect(report).toMatchObject({ code: 2304, text: expect.stringMatching(/mine[^?？]*[.。]$/) });
    expect(text.startsWith(report.text)).toBe(true);
  });

  test('have a plain word in place of any other generated name', () => {
    const { expansion } = open('with (lock) {}');
    const reports = ["'_with_mgr' is odd. Very odd.", "'mine' is odd."].map((text) => ({
      code: 1,
      text,
      expansion,
      related: [],
    }));
    expect(restoreReports(reports, 'semantic')).toMatchObject([
      { code: 1, text: "'mgr' is odd. Very odd.", reworded: true },
      { code: 1, text: "'mine' is odd.", reworded: false },
    ]);
  });

  test('say how to get round a circular type, but only in a loop with a block', () => {
    const circle = 'const a = [a][0];';
    const source = `{ ${circle} } for (;;) { with (lock) {} ${circle} } { ${circle} } with (lock) {}`;
    const advised = messages(source)
      .filter((message) => message.startsWith('7022'))
      .map((message) => /^7022 'a' implicitly.*\n {2}To follow .* type annotation/.test(message));
    expect(advised).toEqual([false, true, false]);
  });

  test('are indented as a compiler prints a chain', () => {
    const chain = ['a', [['b\nb', [['c']]], ['d']]];
    expect(flatten(chain, (link) => link)).toBe('a\n  b\n  b\n    c\n  d');
  });
});

// TypeScript 7 runs in a process of its own, so these reports are written out.
describe('a compiler that may be newer than the parser', () => {
  const SOURCE = 'use(1);\nconst a = ;\nwith (lock) use(2);\n';
  const expand = (isNative = true, source = SOURCE) =>
    Expansion.of(source, 'a.ts', { shape: 'branchless', isNative })!;
  const at = (expansion, start: number) => ({
    code: 1128,
    text: 'Its own.',
    expansion,
    span: { start, end: start + 1 },
    related: [],
  });
  const atText = (expansion, text: string) => at(expansion, expansion.code.indexOf(text));
  const atEnd = (expansion) => at(expansion, expansion.code.length - 1);
  const texts = (reports, kind = 'first', files?) =>
    restoreReports(reports, kind, files).map(({ text }) => text);
  const NEWER = expect.stringMatching(/^Expression expected.\n {2}If your TypeScript accepts/);

  test.each(['first', 'syntactic'])('gets one note if it read further (%s)', (kind) => {
    const file = expand();
    expect(texts([atEnd(file)], kind, [file])).toEqual([NEWER]);
    expect(texts([atText(file, 'use(2)'), atEnd(file)], kind)).toEqual([NEWER]);
    expect(texts([at(undefined, 0), at(undefined, 0), atEnd(file)], kind)).toEqual([
      'Its own.',
      'Its own.',
      NEWER,
    ]);
  });

  test('keeps its own error if it stopped on the same line', () => {
    const file = expand();
    expect(texts([atText(file, 'const a'), atEnd(file)])).toEqual(['Its own.']);
    expect(texts([atText(file, 'use(2)')], 'semantic')).toEqual(['Its own.']);
  });

  test('an older compiler keeps its own error, even in the helpers', () => {
    const file = expand(false);
    expect(restoreReports([atEnd(file)], 'first')).toMatchObject([
      { text: 'Its own.', span: { start: SOURCE.length } },
    ]);
    const sound = expand(false, 'with (lock) {}');
    expect(texts([atEnd(sound)])).toEqual([]);
    expect(texts([atEnd(sound)], 'syntactic')).toEqual(['Its own.']);
  });

  test('a malformed block is reported once, whether or not the compiler saw it', () => {
    const file = expand(true, 'with () {}');
    const expected = [expect.stringMatching(/^A context manager is expected/)];
    expect(texts([atEnd(file), at(file, 0)])).toEqual(expected);
    expect(texts([], 'first', [file])).toEqual(expected);
  });
});
