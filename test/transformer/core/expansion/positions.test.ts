import ts from 'typescript';
import { Expansion } from '../../../../dist/transformer/core/expansion/Expansion';
import { Lines } from '../../../../dist/transformer/core/syntax/Lines';

const SOURCE = 'before();\nwith (open(path) as file) <\n  read(file);\n>\nafter();\n';
const { code, positions } = Expansion.of(SOURCE, 'a.ts', { shape: 'plain' })!;

function spanOf(text: string, needle: string) {
  expect(text).toContain(needle);
  const start = text.indexOf(needle);
  return { start, end: start + needle.length };
}

test.each(['before', 'open(path)', 'read(file)', 'after'])(
  "%s is the user's text, both ways",
  (text) => {
    const [written, expanded] = [spanOf(SOURCE, text), spanOf(code, text)];
    expect(positions.toSource(expanded)).toEqual(written);
    expect(positions.toSourceExactly(expanded)).toEqual(written);
    for (const edge of ['start', 'end'] as const) {
      const cursor = { start: expanded[edge], end: expanded[edge] };
      const inSource = { start: written[edge], end: written[edge] };
      expect(positions.toExpanded(written[edge])).toBe(expanded[edge]);
      expect(positions.toSourceExactly(cursor)).toEqual(inSource);
    }
  },
);

test("a cursor in a head's keywords is nowhere in the expansion", () => {
  for (const word of ['with', 'as'])
    expect(positions.toExpanded(spanOf(SOURCE, word).start + 1)).toBeUndefined();
});

test("generated code stands for its block's keyword, and cannot be edited", () => {
  const call = spanOf(code, '.__enter__(');
  expect(positions.toSource(call)).toEqual(spanOf(SOURCE, 'with'));
  expect(positions.toSourceExactly(call)).toBeUndefined();
  const { start, end } = spanOf(code, 'open(path)');
  expect(positions.toSourceExactly({ start, end: end + 1 })).toBeUndefined();
  expect(positions.toSourceExactly({ start: start - 1, end })).toBeUndefined();
});

test("a span has the user's text in it only if it overlaps a copy", () => {
  const { start, end } = spanOf(code, 'open(path)');
  const has = (from: number, to: number) => positions.hasCopyIn({ start: from, end: to });
  expect([has(start - 2, start), has(end, end + 40)]).toEqual([false, false]);
  expect([has(start - 2, start + 1), has(end - 1, end + 40)]).toEqual([true, true]);
});

test('lines end where the compiler ends them', () => {
  const text = 'a\rb\r\nc\n\rd\u2028e\u2029f\u0085g\n';
  const file = ts.createSourceFile('a.ts', text, ts.ScriptTarget.Latest);
  expect(new Lines(text).starts).toEqual(file.getLineStarts());
});
