import { medianTimes } from '../measure';

/** One step of a hash. Each result feeds the next, so the optimiser can drop none of them. */
export function mix(hash: number, value: number) {
  return (Math.imul(hash ^ (hash >>> 15), 0x2c1b3c6d) + value) | 0;
}

/** Prints the nanoseconds of one step of each subject, as JSON. All must compute the same. */
export async function race(
  steps: number,
  subjects: Record<string, (steps: number) => unknown>,
  warmUps = 300,
) {
  const runs = Object.values(subjects);
  const results = new Set();
  // Many short calls get each function optimised whole, as in a program that has run for a while.
  for (let call = 0; call < warmUps; call++) for (const run of runs) results.add(await run(300));
  if (results.size !== 1) throw new Error(`The subjects disagree: ${[...results].join()}`);
  const times = await medianTimes(
    3,
    21,
    runs.map((run) => () => run(steps)),
  );
  const entries = Object.keys(subjects).map((name, i) => [name, (times[i] * 1e6) / steps]);
  console.log(JSON.stringify(Object.fromEntries(entries)));
}
