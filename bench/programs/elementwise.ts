import { compile, elementwise } from 'ts-with/operators';
import { race } from './race';

const xs = Float64Array.from({ length: 1_000_000 }, (_, i) => Math.sin(i));
const ys = xs.map(Math.abs);
const expression = compile('x * y + 2 * x - y / (1 + x ** 2)', elementwise, ['x', 'y']);

function written(x: Float64Array, y: Float64Array) {
  const out = new Float64Array(x.length);
  for (let i = 0; i < out.length; i++) out[i] = x[i] * y[i] + 2 * x[i] - y[i] / (1 + x[i] ** 2);
  return out;
}

const lastOf = (f) => (steps: number) => f(xs.subarray(0, steps), ys.subarray(0, steps)).at(-1);

void race(xs.length, { fused: lastOf(expression), hand: lastOf(written) });
