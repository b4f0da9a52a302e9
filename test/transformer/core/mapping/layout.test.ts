// What tools get that care about the text as it is written, and the guards against their edits.
import ts from 'typescript';
import { Expansion } from '../../../../dist/transformer/core/expansion/Expansion';
import { applyEdits } from '../../../../dist/transformer/core/mapping/edits';
import { LayoutMap } from '../../../../dist/transformer/core/mapping/LayoutMap';
import { editGuard, firstChanged } from '../../../../dist/transformer/core/mapping/outline';
import {
  SAME_NODES,
  SAME_SPACING,
  standIn,
} from '../../../../dist/transformer/core/mapping/standIn';
import { whyUnreadable } from '../../../../dist/transformer/core/mapping/unreadable';
import { findBlocks } from '../../../../dist/transformer/core/syntax/findBlocks';
import { editsOf, FORMAT, serviceOn, unmarked } from './service';

const blocksOf = (source: string) => findBlocks(source, 'a.ts').blocks;
const expand = (source: string, name = 'a.ts') => Expansion.of(source, name, { shape: 'plain' });

describe('a stand-in is ordinary TypeScript, with every character in its place', () => {
  test.each([
    [SAME_SPACING, 'async with (a as x, b,) < c >', 'asyn: w:if (a in x, b!) { c }'],
    [SAME_NODES, 'async with (a as x, b,) < c >', 'if         (a ,  x, b ) { c }'],
    [SAME_NODES, 'with ((a as x, b as y)) c;', 'if   ( a ,  x, b ,  y ) c;'],
    [SAME_NODES, 'if (a) with (b) {} /* c */ else {}', 'if (a) with (b) {} /* c */ else {}'],
    [SAME_NODES, 'with (b) {} elsewhere;', 'if   (b) {} elsewhere;'],
    [SAME_NODES, 'with (b) {} $else;', 'if   (b) {} $else;'],
  ])('%#', (spelling, source, expected) => {
    const text = standIn(source, blocksOf(source), spelling);
    expect(text).toBe(expected);
    expect(ts.transpileModule(text, { reportDiagnostics: true }).diagnostics).toEqual([]);
  });
});

describe("TypeScript's formatter", () => {
  function formatted(source: string) {
    const layout = new LayoutMap(expand(source));
    const changes = serviceOn('/a.ts', layout.text).getFormattingEditsForDocument('/a.ts', FORMAT);
    return applyEdits(source, layout.formatting(editsOf(changes)));
  }

  test('formats heads and bodies, and splits no keyword', () => {
    expect(formatted('a;\nasync   with(a()  as x,b) <\nx+1;\nwith (c) {d}\n>\n')).toBe(
      'a;\nasync with (a() as x, b) <\n  x + 1;\n  with (c) { d }\n>\n',
    );
  });

  test('leaves a file with a malformed block alone', () => {
    expect(formatted('with (a as 1) {\nx+1;\n}')).toBe('with (a as 1) {\nx+1;\n}');
  });

  test('may not move the end of a block', () => {
    const source = 'with (a) < b\n>\n(c);';
    const layout = new LayoutMap(expand(source));
    const start = source.indexOf('\n');
    const laidOut = (text) => layout.formatting([{ start, end: start + 3, text }]);
    expect([laidOut(' > '), laidOut('\n>\n\n').length]).toEqual([[], 1]);
  });

  test('a span is widened to whole keywords', () => {
    const layout = new LayoutMap(expand('a; async with (b) {}'));
    expect(layout.keywordAt('a; async with '.length)).toBeUndefined();
    const whole = (start, end) => Object.values(layout.whole({ start, end }));
    expect([whole(4, 10), whole(0, 3), whole(8, 9), whole(14, 16)]).toEqual([
      [3, 13],
      [0, 3],
      [8, 9],
      [14, 16],
    ]);
  });
});

describe('an edit by a tool that knows nothing of blocks', () => {
  test.each([
    ['with (¦<Lock>m¦) {}', 'm as Lock', false],
    ['with (¦<Lock>m¦) {}', '(m as Lock)', true],
    ['with (m as ¦a¦) {}', 'a.b', false],
    ['with (m¦¦) {}', ', n', false],
    ['¦¦with (m) {}', 'async ', false],
    ['with (m) ¦{ a; }¦', 'a;', false],
    ['with (m) { a; ¦}¦', '', false],
    ['with (m) { ¦a¦; }', ')', true],
    ['with (m) < ¦a¦; >', ')', false],
    ['with (m) < a > ¦;¦ b', '', false],
    ['with (m) < a; > ¦;¦ b', '', true],
    ['with (m) {¦} with (n) {}¦', 'with (n) {} }', false],
    ['with (m) {} ¦with (n as x) {}¦ with (o) <>', '', true],
    ['¦with (m) {}¦', '', true],
    ['¦with (m) {}¦', 'with (n) {}', true],
    ['with (m) {}¦¦', ' with (n) {}', false],
    ['with (m) ¦a;¦ b;', 'with (n) a;', false],
    ['with (m) {}  ¦a;¦', ')', true],
    ['¦a;¦  with (m) {}', ')', true],
  ])('in %j to %j is safe: %p', (marked, text, isSafe) => {
    const { text: source, span } = unmarked(marked);
    expect(editGuard(source, 'a.ts', blocksOf(source))({ ...span, text })).toBe(isSafe);
  });

  test('the first block that has changed is named', () => {
    const before = blocksOf('with (a) {} with (b) {}with (c) {}');
    expect(firstChanged(before, blocksOf('with (x) {} with (y) {} with (z) {}'))).toBeUndefined();
    expect(firstChanged(before, blocksOf('with (a) {} with (b) { with (c) {} }'))).toBe(before[1]);
    expect(firstChanged(before, blocksOf('with (a) {} with (b) {}'))).toBe(before[2]);
  });
});

describe('an edit that must know every use of a name', () => {
  const reason = (text: string, name = 'a.ts') => whyUnreadable(name, text, expand(text, name));

  test.each([
    'a;\nwith (lock as 1) {}',
    'with (lock) {}\nconst a = ;',
    'a;\nwith b;',
    'a;\n{ with b; }',
    'a;\nif (a) b; else \twith b;',
    'a;\n/* a */ with b;',
  ])('is declined in %j, with the line to fix', (text) => {
    expect(reason(text)).toMatch(/^A with-block cannot be read, .* at a\.ts:2\.$/);
  });

  test.each([
    ['with (lock) {}', 'a.ts'],
    ['const a = ;', 'a.ts'],
    ['const a = { with: 1 }, b = ;', 'a.ts'],
    ['with\nb;', 'a.js'],
  ])('goes ahead in %j of %s', (text, name) => {
    expect(reason(text, name)).toBeUndefined();
  });
});
