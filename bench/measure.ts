export function median(values: number[]) {
  return [...values].sort((a, b) => a - b)[values.length >> 1];
}

/** Takes turns between `subjects`, so that a drift in the machine's speed falls on all alike. */
export async function inTurns<T>(rounds: number, subjects: (() => T | Promise<T>)[]) {
  const samples = subjects.map((): T[] => []);
  for (let round = 0; round < rounds; round++) {
    for (const [index, subject] of subjects.entries()) samples[index].push(await subject());
  }
  return samples;
}

/** In milliseconds. */
export async function timeOf(action: () => unknown) {
  const start = performance.now();
  await action();
  return performance.now() - start;
}

/** The median time of each action, after `warmUp` rounds that do not count. */
export async function medianTimes(warmUp: number, rounds: number, actions: (() => unknown)[]) {
  const samples = await inTurns(
    warmUp + rounds,
    actions.map((action) => () => timeOf(action)),
  );
  return samples.map((times) => median(times.slice(warmUp)));
}

export interface Target {
  atMost?: number;
  atLeast?: number;
}

/** Prints `value / beside`, and whether that meets the target. */
export function report(
  label: string,
  value: number,
  beside: number,
  unit: string,
  target: Target = {},
) {
  const ratio = value / beside;
  const { atMost = Infinity, atLeast = 0 } = target;
  const goal = target.atMost ? `≤ ${atMost}` : target.atLeast && `≥ ${atLeast}`;
  const verdict = goal ? `  ${goal} ${ratio <= atMost && ratio >= atLeast ? 'met' : 'MISSED'}` : '';
  const figures = `${Number(value.toPrecision(3))} / ${Number(beside.toPrecision(3))} ${unit}`;
  console.log(
    `  ${label.padEnd(62)}${figures.padStart(20)}${ratio.toFixed(2).padStart(8)}×${verdict}`,
  );
}
