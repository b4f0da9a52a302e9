// The quick fixes for errors, from the compiler's own diagnostics. The slow tests show that editors offer them.
import { FIXABLE_ERRORS, fixForError } from '../../../../dist/transformer/core/fixes/errors';
import { open } from '../mapping/service';
import { edited } from '../warnings/inProcess';
import { after, before } from '../warnings/mistakes';
import { FIXABLE, NOT_FIXABLE } from './cases';

function fixIn(source: string) {
  const { expansion, diagnostics } = open(source);
  const errors = diagnostics('syntactic', 'semantic').filter(({ code }) => code > 343000);
  expect(errors).toHaveLength(1);
  expect(FIXABLE_ERRORS).toContain(errors[0].code);
  return fixForError(expansion, errors[0]);
}

test.each(FIXABLE)('%s', (marked) => {
  const { edits } = fixIn(before(marked));
  expect(edited(before(marked), edits)).toBe(after(marked));
  expect(edits).toEqual(edits.filter(({ text }) => text).toSorted((a, b) => a.start - b.start));
});

test.each(NOT_FIXABLE)('there is none in %s', (source) => {
  expect(fixIn(source)).toBeUndefined();
});

test.each([
  ['function f() { async with (later) {} }', 'Make the function async'],
  ['async function f() { await with (later) {} }', "Write 'async with'"],
  ['async function f() { with (later) {} }', "Use 'async with'"],
  ['function f() { with (promised) {} }', "Add 'await', and make the function async"],
  ['with (make) {}', 'Call it'],
  ['with (Guard) {}', "Make one with 'new'"],
  ['export {}; with (maybe) {}', "Add '?? nullcontext()'"],
])('the fix in %s is called %p', (source, title) => {
  expect(fixIn(source).title).toBe(title);
});

test('an error that is out of date, or of another kind, has none', () => {
  const { expansion, diagnostics } = open('function f() { with (make) {} await with (later) {} }');
  for (const error of diagnostics('syntactic', 'semantic').filter(({ code }) => code > 343000)) {
    expect(fixForError(expansion, error)).toBeDefined();
    expect(fixForError(expansion, { ...error, start: error.start + 1 })).toBeUndefined();
    expect(fixForError(expansion, { ...error, code: 2304 })).toBeUndefined();
  }
  const [error] = diagnostics('semantic').filter(({ code }) => code === 343020);
  expect(fixForError(expansion, { ...error, end: error.end - 1 })).toBeUndefined();
});
