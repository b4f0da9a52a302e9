import { compile, operators } from 'ts-with/operators';
import { race } from './race';

const myadd = (x: number[]) => x[0] + x[1];
const expression = compile('x[0] * myadd(x) - x[1] / (1 + x[0] * x[0])', operators({ myadd }));
const written = (x: number[]) => x[0] * myadd(x) - x[1] / (1 + x[0] * x[0]);
const inputs = Array.from({ length: 64 }, (_, i) => [Math.sin(i), Math.cos(i)]);

// A program has other expressions that have run for long too.
for (const text of ['x[0] + 1', 'myadd(x) / 2', '-x[1]', 'x[0] * x[1]', 'x[1] % 3']) {
  const other = compile(text, operators({ myadd }));
  for (let i = 0; i < 100_000; i++) other(inputs[i & 63]);
}

function compiled(steps: number) {
  let sum = 0;
  for (let i = 0; i < steps; i++) sum += expression(inputs[i & 63]);
  return sum;
}

function hand(steps: number) {
  let sum = 0;
  for (let i = 0; i < steps; i++) sum += written(inputs[i & 63]);
  return sum;
}

void race(2_000_000, { compiled, hand });
