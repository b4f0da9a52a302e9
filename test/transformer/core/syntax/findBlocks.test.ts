import { findBlocks, mayHaveBlocks } from '../../../../dist/transformer/core/syntax/findBlocks';

test.each(['// a\n', ' // a (\r\n  // b\r', '/* a */', '// a\n/* b */ // c\u2028'])(
  'a block is found with %j after its keyword',
  (comments) => {
    expect(findBlocks(`f(); with${comments}(m) {}`, 'a.ts')?.blocks).toHaveLength(1);
  },
);

test('prose that ends a line in the keyword does not load the parser', () => {
  expect(mayHaveBlocks('// Call it with\n// the value (if any).\nf();')).toBe(false);
});
