import { inAnyOrder } from './inAnyOrder';

test.each([
  ['A | B<C | D>', 'B<D | C> | A', true],
  ['A<B> | C', 'A<C> | B', false],
  ['(A | B)[]', 'A | (B)[]', false],
  ['Map<A, B> | C', 'Map<B, A> | C', false],
])('the comparison of errors takes %s for %s: %s', (one, other, isSame) => {
  const [a, b] = [one, other].map((type) => inAnyOrder(`Type '${type}' is not assignable.`));
  expect(a === b).toBe(isSame);
});
