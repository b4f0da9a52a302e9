// As in genetic programming: each step compiles another expression, and calls it a few times.
import { Parser } from 'expr-eval';
import { compile, operators } from 'ts-with/operators';
import { race } from './race';

const calls = Number(process.argv[2]);
const ramp = (n: number) => Math.max(0, n);

let seed = 343;
const below = (limit: number) => (seed = (seed * 48271) % 2147483647) % limit;

function grow(depth: number): string {
  if (depth === 0) return ['x', 'y', `${1 + below(90) / 10}`][below(3)];
  if (below(6) === 0) return `ramp(${grow(depth - 1)})`;
  return `(${grow(depth - 1)} ${'+-*'[below(3)]} ${grow(depth - 1)})`;
}

const texts = Array.from({ length: 1000 }, (_, i) => grow(2 + (i % 3)));
const context = operators({ ramp });
const parser = new Parser();
parser.functions.ramp = ramp;

function ours(steps: number) {
  let sum = 0;
  for (let i = 0; i < steps; i++) {
    const f = compile(texts[i % 1000], context, ['x', 'y']);
    for (let x = 0; x < calls; x++) sum += f(x, 0.5);
  }
  return sum;
}

function library(steps: number) {
  let sum = 0;
  for (let i = 0; i < steps; i++) {
    const expression = parser.parse(texts[i % 1000]);
    for (let x = 0; x < calls; x++) sum += expression.evaluate({ x, y: 0.5 });
  }
  return sum;
}

void race(2000, { ours, library }, 20);
