/** Enough to tell names apart, and keeps the search quick whatever it is given. */
const COMPARED_LENGTH = 64;

/** The fewest insertions, deletions and replacements that turn `a` into `b`. */
function distance(a: string, b: string): number {
  let above = Array.from({ length: b.length + 1 }, (_, j) => j);
  for (let i = 0; i < a.length; i++) {
    const row = [i + 1];
    for (let j = 0; j < b.length; j++) {
      row.push(Math.min(row[j]! + 1, above[j + 1]! + 1, above[j]! + (a[i] === b[j] ? 0 : 1)));
    }
    above = row;
  }
  return above[b.length]!;
}

/** The candidate that is spelled most like `name`, if no more than a third of it differs. */
export function nearest(name: string, candidates: readonly string[]): string | undefined {
  const fold = (text: string): string => text.slice(0, COMPARED_LENGTH).toLowerCase();
  let [best, fewest]: [string | undefined, number] = [undefined, Infinity];
  for (const candidate of candidates) {
    const [a, b] = [fold(name), fold(candidate)];
    const edits = distance(a, b);
    if (edits < fewest && edits * 3 <= Math.max(a.length, b.length))
      [best, fewest] = [candidate, edits];
  }
  return best;
}
