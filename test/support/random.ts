/** Numbers from 0 to 1 that depend only on `seed`. */
export const seeded = (seed: number) => () => (seed = (seed * 48271) % 2147483647) / 2147483647;

/** Chooses one of its arguments. */
export function chooser(seed: number) {
  const random = seeded(seed * 7919 + 104729);
  return <T>(...choices: T[]) => choices[Math.floor(random() * choices.length)];
}
