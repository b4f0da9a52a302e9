// What the parser learns of a file besides where its blocks are. « and » stand round what it must find.
import { findBlocks } from '../../../../dist/transformer/core/syntax/findBlocks';

const syntaxOf = (marked: string) => findBlocks(marked.replace(/[«»‸]/g, ''), 'a.ts')!;

function mark(marked: string, spans: readonly { start: number; end: number }[]) {
  return spans.reduceRight(
    (text, { start, end }) =>
      `${text.slice(0, start)}«${text.slice(start, end)}»${text.slice(end)}`,
    marked.replace(/[«»]/g, ''),
  );
}

describe('the jumps out of an async block that yields', () => {
  const inGenerator = (body) =>
    `async function* f() { outer: for (;;) { with (m) { if (a) break; async with (m) { ${body} } } } }`;

  test.each([
    'yield; if (a) «return 1;» if (b) «break;» «continue;»',
    'yield; for (;;) { if (a) break; if (b) continue; «return;» }',
    'yield; while (a) break; do continue; while (a); for (b in a) break; for (b of a) break;',
    'yield; for (;;) { if (a) «break outer;» «continue outer;» }',
    'yield; switch (a) { case 1: break; case 2: «continue;» default: «break outer;» }',
    'yield; inner: { if (a) break inner; «break outer;» }',
    'yield; if (a) «break;» for (;;) {}',
    'f(() => { return 1; }); yield;',
  ])('%s', (body) => {
    const marked = inGenerator(body);
    expect(mark(marked, syntaxOf(marked).blocks[1].jumps!)).toBe(marked);
  });

  test('are not looked for if only other code yields', () => {
    const source =
      'async function* f() { yield; async with (m) { f(function* () { yield; }); return; } }';
    expect(syntaxOf(source).blocks[0].jumps).toBeUndefined();
  });
});

test.each([
  'with (m) { a(); super(); }« b(); }»',
  'with (m) with (n) { { a(); super(); } }« }»',
  'with (m) { if (a) super(1); else super(2); }« }»',
  'with (m) { if (a) super(1); } }',
  'with (m) { super.a; a(); let b; } }',
  'with (m) { a(); } super(); }',
])('what follows a block that surely calls super is excused: %s', (body) => {
  const marked = `class A extends B { constructor() { ${body} }`;
  expect(mark(marked, syntaxOf(marked).excused)).toBe(marked);
});

// ‸ stands where the import of the helpers goes. A file without one keeps its own helpers.
test.each([
  "‸import a from 'a';",
  "/** About the file. */\n‸import 'a';",
  "#!/usr/bin/env node\n'use strict';\n// note\n‸export default 1;",
  '#!/usr/bin/env node\n‸export { a };',
  '/** A note.\n * @jsx h */\n‸export const a = 1;',
  '/** Old. */ // later\n‸export class A {}',
  "'use client';\n‸/** Documented. */ export const a = 1;",
  '// note\n‸/** Documented. */ export function f() {}',
  "import type A from 'a'; export type { A }; export declare const a: 1; export interface B {}",
  "import a from 'a'; export = a;",
  'const a = 1;',
])('the place for an import: %j', (marked) => {
  const place = marked.includes('‸') ? marked.indexOf('‸') : undefined;
  const { isEsModule, importsAt } = syntaxOf(`${marked}\nwith (m) {}`);
  expect(isEsModule ? importsAt : undefined).toBe(place);
});

test.each([
  ['with (m) a();', undefined],
  ['for (;;) with (m(a)) { b = 1; a.b = 1; a++; if (b) break; }', true],
  ['for (;;) with (m(a)) { for (;;) break; }', true],
  ['for (;;) with (m(a)) { outer: for (;;) for (;;) break outer; }', true],
  ['for (;;) with (m(a)) return;', false],
  ['for (;;) with (m(a)) { for (;;) switch (b) { default: break; } }', false],
  ['for (;;) with (m(a)) do throw 1; while (b);', false],
  ['for (;;) with (m(a)) do { if (b) continue; throw 1; } while (b);', true],
  ['for (;;) with (m(a)) with (m) [a] = b;', false],
  ['for (;;) with (m(this.a)) with (m as this.a) {}', false],
  ['for (;;) { for (;;) with (m(a)) {} a ??= b; }', false],
])('whether the first block in %s is steady: %s', (source, isSteady) => {
  expect(syntaxOf(source).blocks[0].isSteady).toBe(isSteady);
});

test.each([
  ['with (m as a) { f(); const a = 1; }', true],
  ['with (m as { b: [a] }) { function a() {} }', true],
  ['with (m as \\u0061) { let a; }', true],
  ['with (m as ab) { let a; }', false],
  ['with (a as b) { let a; }', false],
])('whether the body of %s declares its target again: %s', (source, shadowsTarget) => {
  expect(syntaxOf(source).blocks).toMatchObject([{ shadowsTarget }]);
});

test('each form has its name, and an unclosed block names its own closer', () => {
  const { blocks } = syntaxOf('with (m) < > with (m) {} with (m) var a');
  expect(blocks.map(({ form }) => form)).toEqual(['angle', 'brace', 'statement']);
  expect(syntaxOf('with (m) <').problems[0].message).toContain("'>'");
  expect(syntaxOf('with (m) {').problems[0].message).toContain("'}'");
});
