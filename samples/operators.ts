// One expression, compiled for numbers, for arrays and for text.
import { elementwise, operators, symbolic } from 'ts-with/operators';

const formula = '2 * ramp(a - b) + 1';
const ramp = (value: number): number => Math.max(0, value);

with (operators({ ramp }) as ops) {
  console.log(ops.compile(formula, ['a', 'b'])(7, 3));
}

with (operators({ ramp: (values: number[]) => values.map(ramp) }, elementwise) as ops) <
  console.log(ops.compile(formula, ['a', 'b'])([1, 5, 9], 3));
>

with (operators({ ramp: (text: string) => `max(0, ${text})` }, symbolic) as ops) {
  console.log(ops.compile(formula, ['a', 'b'])('price', 'cost + tax'));
}
