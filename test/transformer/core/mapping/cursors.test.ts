// Cursors, selections and names, between a file and its expansion. `¦` marks a cursor or a selection.
import { FileMap } from '../../../../dist/transformer/core/mapping/FileMap';
import { open, unmarked } from './service';

function mapOf(marked: string) {
  const { text, span } = unmarked(marked);
  const opened = open(text);
  const { code } = opened.expansion;
  const spanOf = (needle: string) => ({
    start: code.indexOf(needle),
    end: code.indexOf(needle) + needle.length,
  });
  return { ...opened, text, span, code, spanOf };
}

describe('a cursor', () => {
  test.each([
    ['with (lock) a.¦', 'a.', ' }'],
    ['with (lock) a.¦\nb;', 'a.', '\nb'],
    ['{ with (lock) a¦}', 'a', ' }'],
    ['with (lock) {}¦b', '}', 'b'],
    ['with (lock) a++¦\nb', 'a++', ' }'],
    ['with (lock) a;¦b', '}', 'b'],
    ['with (lock) a;¦ b', '}', ' b'],
    ['with (lock) < a; >¦b', '}', 'b'],
    ['with (¦lock) {}', '= ', 'lock'],
    ['with (lock¦) {}', 'lock', ';'],
    ['¦a; with (lock) {}', '', 'a;'],
  ])('in %j stands between %j and %j', (marked, before, after) => {
    const { map, span, code } = mapOf(marked);
    const cursor = map.cursorToCode(span.start);
    expect(code.slice(cursor - before.length, cursor + after.length)).toBe(before + after);
    expect(map.cursorToSource(cursor)).toBe(span.start);
    expect(map.cursorToComplete(span.start)).toBe(cursor);
    expect(map.rangeToCode(span)).toEqual({ start: cursor, end: cursor });
  });

  test.each(['wi¦th (lock) {}', 'with (lock a¦s n) {}', 'with (lock) ¦ {}'])(
    'in %j is nowhere in the code',
    (marked) => {
      const { map, span } = mapOf(marked);
      expect(map.cursorToCode(span.start)).toBeUndefined();
      expect(map.cursorToComplete(span.start)).toBeUndefined();
      expect(map.rangeToCode(span)).toBeUndefined();
    },
  );

  test('comes back from an empty body, and not from generated code', () => {
    const { map, span, spanOf } = mapOf('with (lock) {¦}');
    expect(map.cursorToSource(map.cursorToCode(span.start))).toBe(span.start);
    expect(map.cursorToSource(spanOf('__enter__').start)).toBeUndefined();
  });

  test.each([
    'with (lock as outer) with (lock as first,  ¦ ) {} with (lock as last) {}',
    'with (lock as first, use(() => { with (lock as inner) {} }),  ¦ ) {} const outer = 1;',
    'with (lock as outer) { with (lock as first, ¦) < > }',
  ])('where an item is yet to be typed completes the names before it: %s', (marked) => {
    const { map, span, service, path } = mapOf(marked);
    const { entries } = service.getCompletionsAtPosition(
      path,
      map.cursorToComplete(span.start),
      {},
    )!;
    const own = entries
      .map(({ name }) => name)
      .filter((name) => /^(?:outer|inner|first|last)$/.test(name));
    expect(own).toEqual(['first', 'outer']);
  });
});

describe('a selection', () => {
  test.each([
    ['with (lock) ¦a();¦b();', /^a\(\);$/],
    ['with (¦lock¦ as n) {}', /^lock$/],
    ['with (lock) ¦a();¦ with (lock) b();', /^a\(\);$/],
    ['x(); ¦with (lock) a();¦b();', /^{ .*a\(\);.*finally.*} }$/],
    ['with (lock) {} ¦with (lock) a();¦', /^{ .*a\(\);.*finally.*} }$/],
    ['¦x(); with (lock) a();¦', /^x\(\); { .*finally.*} }$/],
    ['¦with (lock) {} a¦; with (lock) {}', /^{ .*finally.*} } a$/],
  ])('%j is %p in the code', (marked, pattern) => {
    const { map, span, code } = mapOf(marked);
    const { start, end } = map.rangeToCode(span);
    expect(code.slice(start, end)).toMatch(pattern);
  });

  test.each(['wi¦th (lock) { a¦ }', '¦a; wi¦th (lock) {}'])('%j has no equal', (marked) => {
    const { map, span } = mapOf(marked);
    expect(map.rangeToCode(span)).toBeUndefined();
  });

  test('of a view grows outwards from a head', () => {
    const { map, span, code, text, expansion } = mapOf('a; wi¦th (one) b; wi¦th (two) c;');
    const { start, end } = map.viewToCode(span);
    expect([code.slice(0, start), code.slice(end, end + 3)]).toEqual(['a; ', 'two']);
    expect(map.viewToCode({ start: 0, end: text.length + 9 }).start).toBe(0);
    expect(map.viewToCode({ start: 0, end: text.length }).end).toBe(expansion.helpersStart);
  });
});

test('a span comes back only if the user wrote its start', () => {
  const { map, code, text, spanOf } = mapOf('function f() { with (lock) a(); } ¦');
  const written = (span) => {
    const found = map.ifWritten(span);
    return found && text.slice(found.start, found.end);
  };
  expect(written(spanOf('lock'))).toBe('lock');
  expect(written({ start: 0, end: spanOf('\n').start })).toBe(text);
  expect(written(spanOf('__enter__'))).toBeUndefined();
  expect(written({ start: spanOf('__enter__').start, end: spanOf('a()').end })).toBeUndefined();
  expect(written(spanOf('// Helpers'))).toBeUndefined();
  const { end } = spanOf('lock');
  expect(map.ifWritten({ start: end, end })).toEqual({ start: 25, end: 25 });

  const first = mapOf('with (lock) a();¦');
  expect(first.map.ifWritten({ start: 0, end: first.code.length })).toEqual({ start: 0, end: 16 });
  expect(first.map.ifWritten({ start: 0, end: first.expansion.helpersStart })).toBeUndefined();
  expect(map.loosely({ start: 0, end: code.length })).toEqual({ start: 0, end: text.length });
});

test("only the file's own generated names, and those of any script, count as generated", () => {
  const { map } = mapOf('export const _with_mine = 1; with (lock) {}¦');
  const text = '_with_mine _with2_mgr a_with2_mgr _with2_mgr$ _with_adapt_0123abcd';
  expect(map.withoutGenerated(text)).toBe('_with_mine mgr a_with2_mgr _with2_mgr$ adapt');
  expect([map.namesGenerated('_with_mine'), map.namesGenerated(text)]).toEqual([false, true]);
  expect(new FileMap(undefined).withoutGenerated(text)).toBe(
    text.replace(/_with_adapt.*/, 'adapt'),
  );
});

test('without blocks, every place is its own', () => {
  const [map, span] = [new FileMap(undefined), { start: 3, end: 5 }];
  for (const method of ['cursorToCode', 'cursorToComplete', 'cursorToSource'])
    expect(map[method](3)).toBe(3);
  for (const method of ['rangeToCode', 'viewToCode', 'exactly', 'loosely', 'ifWritten'])
    expect(map[method](span)).toEqual(span);
});
